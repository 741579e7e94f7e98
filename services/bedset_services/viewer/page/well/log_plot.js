/** The tracks of a well, side by side on one canvas. The cursor is laid over it, and redraws none. */

import { across, down, EDITED, INK, LIT, RULE, within, write } from "../drawing/pens.js";
import { Surface, zoomOf } from "../drawing/surface.js";
import { picksOf } from "../study/picks.js";
import { box, fill, span, swatch, tellValues } from "../widgets/elements.js";
import { overview } from "./overview.js";
import { tracksOf } from "./tracks/layout.js";
import { depthTrack, zonesTrack } from "./tracks/margins.js";
import { eachRun } from "./tracks/track.js";

/** @import {Pen, Point} from "../drawing/surface.js" */
/** @import {Frame, Track} from "./tracks/track.js" */

export class LogPlot {
  /** @type {Track[]} */
  tracks = [];
  /** @type {Point | null} */
  pointer = null;

  /**
   * @param {import("./interpretation.js").Interpretation} model
   * @param {import("./depths.js").Depths} depths
   * @param {AbortSignal} signal
   */
  constructor(model, depths, signal) {
    this.model = model;
    this.depths = depths;
    this.surface = new Surface("Logs", (pen) => this.paint(pen), signal);
    this.headings = box("headings");
    this.legend = box("legend");
    this.readout = box("readout");
    this.cursor = box("cursor", span(""));
    this.band = box("band");
    this.surface.element.append(this.cursor, this.band);
    this.element = box(
      "logs",
      this.headings,
      this.surface.element,
      overview(model, depths, signal),
    );
    this.lay();
    this.listen();
    model.addEventListener("change", () => this.lay());
    model.addEventListener("lit", () => this.surface.redraw());
    model.edits.addEventListener("change", () => this.surface.redraw(), { signal });
    depths.addEventListener("move", () => this.surface.redraw());
  }

  lay() {
    const { model, depths, band } = this;
    const mark = (/** @type {number} */ from, /** @type {number} */ to) => {
      band.style.top = `${Math.min(from, to) || 0}px`;
      band.style.height = `${Math.abs(to - from) || 0}px`;
    };
    const zones = picksOf(model.well, model.edits).length ? [zonesTrack(model, depths)] : [];
    this.tracks = [depthTrack(depths, mark), ...zones, ...tracksOf(model, depths)];
    fill(this.headings, ...this.tracks.map((track) => track.heading));
    const keys = this.tracks.flatMap((track) => track.legend ?? []);
    const distinct = new Map(keys.map((key) => [key.join(), key]));
    fill(
      this.legend,
      ...[...distinct.values()].map(([name, colour]) => span("", swatch(colour), name)),
    );
    this.surface.redraw();
  }

  listen() {
    const { surface, depths } = this;
    surface.onWheel((at, pixels, event) => {
      if (event.ctrlKey || event.metaKey) depths.zoom(zoomOf(pixels), at.y);
      else depths.pan(-pixels);
    });
    surface.onHover((at) => {
      this.pointer = at;
      surface.canvas.style.cursor = (at && this.gripAt(at).handle?.cursor) ?? "";
      this.read();
    });
    surface.onDrag((from) => {
      const { handle, shareAt } = this.gripAt(from);
      if (!handle) return { move: (_, by) => depths.pan(by.y) };
      return {
        move: (to) => {
          this.cursor.children[0].textContent = handle.move(shareAt(to.x), to.y);
          this.cursor.style.paddingLeft = `${Math.max(to.x, 0) + 12}px`;
        },
        end: () => {
          this.cursor.children[0].textContent = "";
          handle.end?.();
        },
      };
    });
  }

  /** @param {Point} at */
  gripAt(at) {
    const track =
      this.tracks.findLast(({ heading }) => heading.offsetLeft <= at.x) ?? this.tracks[0];
    const { offsetLeft, offsetWidth } = track.heading;
    const shareAt = (/** @type {number} */ x) => (x - offsetLeft) / offsetWidth;
    return { shareAt, handle: track.grip?.(shareAt(at.x), at.y, offsetWidth) };
  }

  /** Shows the values of the sample under the pointer. */
  read() {
    const { pointer, depths } = this;
    const { well } = depths;
    const row = pointer ? depths.rowAt(pointer.y) : -1;
    const told = this.tracks.map((track) => track.read?.(row));
    this.cursor.hidden = !pointer;
    if (!pointer) {
      fill(this.readout);
      return;
    }
    const md = well.md[row] ?? depths.mdAt(depths.axis.value(pointer.y));
    const where = [`MD ${md.toFixed(2)} m`, `TVDSS ${well.along("tvdss_m", md).toFixed(2)} m`];
    this.cursor.style.top = `${Math.floor(pointer.y)}px`;
    tellValues(this.readout, [...where, ...told]);
  }

  /** @param {Pen} pen */
  paint(pen) {
    const frame = this.frame(pen);
    const { width, height } = this.surface;
    for (const { heading, paint } of this.tracks) {
      const [left, own] = [heading.offsetLeft, heading.offsetWidth];
      within(pen, [left, 0, left + own - 1, height], () => paint(frame, left, own - 1));
      down(pen, left + own - 1, 0, height, RULE);
    }
    const left = this.tracks[0].heading.offsetWidth;
    if (this.model.lit) {
      eachRun(frame, this.model.lit, (isLit, top, thickness) => {
        if (!isLit) return;
        pen.fillStyle = `${LIT}30`;
        pen.fillRect(left, top, width - left, Math.max(thickness, 1));
        pen.fillStyle = LIT;
        pen.fillRect(left - 6, top, 5, Math.max(thickness, 1));
      });
    }
    this.paintTops(pen, left);
    this.read();
    this.surface.declare({ y: this.depths.axis });
  }

  /**
   * @param {Pen} pen
   * @returns {Frame}
   */
  frame(pen) {
    const { depths } = this;
    const { height } = this.surface;
    const axis = depths.axis.over(0, height);
    const [start, end] = depths.rows();
    const first = Math.max(start - 1, 0);
    const ys = new Float32Array(depths.ofRows.subarray(first, end + 1).length);
    for (let at = 0; at < ys.length; at++) ys[at] = axis.pixel(depths.ofRows[first + at]);
    const rows = Int32Array.from({ length: height }, (_, y) => depths.rowAt(y + 0.5));
    const rulings = axis.ticks().map((depth) => axis.pixel(depth));
    return { pen, depths, height, first, ys, rows, rulings };
  }

  /**
   * A carried top is dashed.
   * @param {Pen} pen
   * @param {number} left
   */
  paintTops(pen, left) {
    const { width, height } = this.surface;
    const picks = picksOf(this.model.well, this.model.edits);
    const ys = picks.map((pick) => this.depths.pixel(pick.md_m));
    for (const [place, { name, source }] of picks.entries()) {
      const [y, colour] = [ys[place], source === "edited" ? EDITED : INK];
      if (y < 0 || y > height) continue;
      across(pen, y, left, width, colour, { isDashed: source === "correlated" });
      const hasRoom = Math.abs((ys[place + 1] ?? Infinity) - y) > 13;
      if (hasRoom) write(pen, name, left + 28, y + 8, { colour, halo: true });
    }
  }
}
