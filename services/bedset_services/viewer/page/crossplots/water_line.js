/** The Pickett plot's water line. Dragging it sets Rw, and dragging its handle sets m. */

import { clamp, percentiles } from "../drawing/arrays.js";
import { ACCENT, dot, MUTED, stroke, write } from "../drawing/pens.js";
import { edited, valueAt } from "../study/settings.js";
import { brief } from "../widgets/numbers.js";

/** @import {Axis} from "../drawing/axis.js" */
/** @import {Drag, Pen, Point} from "../drawing/surface.js" */

const [GRIP, HANDLE_POROSITY] = [7, 0.04];

export class WaterLine {
  /**
   * Its Rw is the median of the samples in view, since a long well passes through several waters.
   * @param {import("../well/interpretation.js").Interpretation} model
   * @param {import("../well/depths.js").Depths} depths
   */
  constructor(model, depths) {
    const [{ place, well }, [first, end]] = [model, depths.rows()];
    const all = model.curve("RW_USED")?.values ?? new Float64Array();
    const zones = model.zones.filter((zone) => zone.name === place.zone);
    const facies = model.curve("facies");
    const isInPlace = (/** @type {number} */ row) =>
      (!place.facies || facies?.names[facies.values[row]] === place.facies) &&
      (!place.zone ||
        zones.some((z) => z.top_md_m <= well.md[row] && well.md[row] < (z.base_md_m ?? Infinity)));
    this.model = model;
    this.rw = percentiles(
      all.filter((_, row) => row >= first && row < end && isInPlace(row)),
      [50],
    )[0];
    this.a = model.usual("a");
    this.m = model.usual("m");
    this.n = model.usual("n");
    /** Scaled to one Rw, so that one line holds at every temperature. */
    this.resistivity = model.workings
      .find("resistivity")
      ?.map((value, row) => (isInPlace(row) ? value * (this.rw / all[row] || 1) : NaN));
  }

  /**
   * The resistivity on the line of a saturation.
   * @param {number} porosity
   */
  at(porosity, saturation = 1) {
    return (this.a * this.rw) / porosity ** this.m / saturation ** this.n;
  }

  /**
   * @param {Pen} pen
   * @param {Axis} x
   * @param {Axis} y
   */
  paint(pen, x, y) {
    if (!this.at(1)) return;
    for (const saturation of [1, 0.5, 0.2]) {
      const point = (/** @type {number} */ pores) => [
        x.pixel(this.at(pores, saturation)),
        y.pixel(pores),
      ];
      const style = saturation === 1 ? { width: 2 } : { dashes: [4, 3] };
      stroke(pen, [y.first, y.last].map(point), saturation === 1 ? ACCENT : MUTED, style);
      const [across, up] = point(0.55);
      if (saturation < 1)
        write(pen, `Sw ${saturation}`, across + 5, up - 3, { colour: MUTED, halo: true });
    }
    dot(pen, x.pixel(this.at(HANDLE_POROSITY)), y.pixel(HANDLE_POROSITY), 4.5, "#fff", ACCENT);
    const text = `Rw ${brief(this.rw)}   m ${brief(this.m)}`;
    write(pen, text, x.end - 8, y.end + 12, { colour: ACCENT, align: "right", halo: true });
  }

  /**
   * @param {Point} from
   * @param {Axis} x
   * @param {Axis} y
   * @returns {Drag | undefined}
   */
  grip(from, x, y) {
    const { model, a, rw } = this;
    const [gesture, onLine] = [{}, this.at(y.value(from.y))];
    if (!(Math.abs(x.pixel(onLine) - from.x) <= 1.5 * GRIP)) return undefined;
    const set = (/** @type {string} */ key, /** @type {number} */ value) =>
      model.set(key, { number: Number(value.toPrecision(3)) }, gesture);
    if (Math.abs(y.pixel(HANDLE_POROSITY) - from.y) <= GRIP) {
      const slope = (/** @type {Point} */ to) =>
        Math.log((a * rw) / x.value(to.x)) / Math.log(y.value(to.y));
      return { move: (to) => set("m", clamp(slope(to) || 1, 1, 5)) };
    }
    // Where Rw is given at another temperature, that figure moves in proportion.
    const settings = edited(model.study.petrophysics, model.edits.draft.parameters);
    const isWarmed = Number.isFinite(model.usual("rw_temperature_c"));
    const given = isWarmed
      ? (valueAt(settings, model.place, "rw")?.number ?? model.usual("rw"))
      : rw;
    const offset = onLine / x.value(from.x);
    return { move: (to) => set("rw", (given * offset * x.value(to.x)) / this.at(y.value(to.y))) };
  }
}
