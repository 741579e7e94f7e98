/** The whole hole in a strip, with its zones, its pay and the part in view, which can be dragged. */

import { Axis } from "../drawing/axis.js";
import { ACCENT, GREEN, LIT } from "../drawing/pens.js";
import { Surface } from "../drawing/surface.js";
import { zoneColour } from "../study/conventions.js";
import { box } from "../widgets/elements.js";

/**
 * @param {import("./interpretation.js").Interpretation} model
 * @param {import("./depths.js").Depths} depths
 * @param {AbortSignal} signal
 */
export function overview(model, depths, signal) {
  const whole = () => new Axis(...depths.limits).over(0, surface.height);
  const thumb = box("thumb");
  thumb.style.borderColor = ACCENT;

  /** @param {import("../drawing/surface.js").Pen} pen */
  function paint(pen) {
    const axis = whole();
    for (const { name, top_md_m, base_md_m = Number(model.well.md.at(-1)) } of model.zones) {
      const [top, base] = [top_md_m, base_md_m].map((md) => axis.pixel(depths.at(md)));
      pen.fillStyle = zoneColour(name);
      pen.fillRect(0, top, surface.width, Math.max(base - top, 0));
    }
    const marks = [
      { flags: model.curve("PAY")?.values, colour: GREEN },
      { flags: model.lit, colour: LIT },
    ];
    for (const [side, { flags, colour }] of marks.entries()) {
      const marked = depths.ofRows.filter((_, row) => flags?.[row] === 1);
      pen.fillStyle = colour;
      for (const y of new Set(marked.map((depth) => Math.floor(axis.pixel(depth))))) {
        pen.fillRect(3 + 7 * side, y, 6, 1);
      }
    }
  }

  let drawn = depths.limits;
  function follow() {
    const axis = new Axis(...depths.limits).over(0, 100);
    const [top, base] = [axis.pixel(depths.axis.first), axis.pixel(depths.axis.last)];
    Object.assign(thumb.style, { top: `${top}%`, height: `${base - top}%` });
    if (drawn !== depths.limits) surface.redraw();
    drawn = depths.limits;
  }

  /** @param {import("../drawing/surface.js").Point} at */
  function centreOn(at) {
    const [middle, half] = [whole().value(at.y), (depths.axis.last - depths.axis.first) / 2];
    depths.show(middle - half, middle + half);
  }

  const surface = new Surface("The whole hole", paint, signal);
  surface.element.classList.add("overview");
  surface.element.append(thumb);
  surface.onDrag((from) => {
    centreOn(from);
    return { move: centreOn };
  });
  for (const event of ["change", "lit"]) model.addEventListener(event, () => surface.redraw());
  depths.addEventListener("move", follow);
  follow();
  return surface.element;
}
