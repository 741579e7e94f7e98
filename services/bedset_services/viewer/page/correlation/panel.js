/** Wells side by side with their tops joined. A top can be chosen, dragged or put in. */

import { extent, percentiles } from "../drawing/arrays.js";
import { Axis } from "../drawing/axis.js";
import {
  ACCENT,
  across,
  down,
  EDITED,
  FAINT,
  INK,
  Labels,
  MUTED,
  RULE,
  stroke,
  trace,
  within,
  write,
} from "../drawing/pens.js";
import { Surface, zoomOf } from "../drawing/surface.js";
import { zoneColour } from "../study/conventions.js";
import { picksOf, place } from "../study/picks.js";
import { brief } from "../widgets/numbers.js";

/** @import {Drag, Pen, Point} from "../drawing/surface.js" */
/** @import {Pick} from "../study/picks.js" */
/** @import {Column} from "./columns.js" */
/** @typedef {{well: string, top: string, stored?: import("../study/well.js").Top}} Choice */

const [LEFT, RIGHT, HEAD, GRIP] = [52, 104, 38, 5];

export class Panel {
  /** @type {Column[]} */
  columns = [];
  axis = new Axis(0, 1);
  flatOn = "";
  /** @type {Choice} */
  choice = { well: "", top: "" };
  /** The name of a top that the next click puts in. */
  adding = "";
  isDragging = false;
  /** @type {(choice: Choice) => void} */
  onChoice = () => {};
  onMove = () => {};

  /**
   * @param {import("../study/edits.js").Edits} edits
   * @param {AbortSignal} signal
   */
  constructor(edits, signal) {
    this.edits = edits;
    this.surface = new Surface("Correlation panel", (pen) => this.paint(pen), signal);
    this.surface.onDrag((from) => this.grab(from));
    this.surface.onWheel((at, pixels, event) => {
      if (event.ctrlKey || event.metaKey) this.axis.zoom(at.y, zoomOf(pixels));
      else this.axis.pan(-pixels);
      this.moved();
    });
    edits.addEventListener("change", () => this.hang(), { signal });
  }

  /** A well that lacks the top hangs level with the others. Nothing shifts during a drag. */
  hang() {
    for (const column of this.columns) column.picks = picksOf(column.well, this.edits);
    const depths = this.columns.map((column) =>
      column.depths.at(column.pick(this.flatOn)?.md_m ?? NaN),
    );
    const [usual] = percentiles(depths, [50]);
    for (const [at, column] of this.isDragging ? [] : this.columns.entries()) {
      column.isFlattened = !this.flatOn || Number.isFinite(depths[at]);
      column.datum = (column.isFlattened ? depths[at] : usual) || 0;
    }
    this.surface.redraw();
  }

  get limits() {
    return extent(
      this.columns.flatMap((column) => column.depths.limits.map((depth) => depth - column.datum)),
    );
  }

  /**
   * @param {number} top
   * @param {number} base
   */
  show(top, base) {
    [this.axis.first, this.axis.last] = top < base ? [top, base] : [0, 100];
    this.moved();
  }

  moved() {
    const [low, high] = this.limits;
    if (low < high) this.axis.confine([low - (high - low) / 2, high + (high - low) / 2], 2);
    this.surface.redraw();
    this.onMove();
  }

  /** The chosen top, and its well. */
  get chosen() {
    const { well, top, stored } = this.choice;
    const column = this.columns.find((one) => one.well.label === well);
    const pick = column?.picks.find((one) => stored && one.stored === stored) ?? column?.pick(top);
    return column && pick && { column, pick };
  }

  /** @param {Point} at */
  under(at) {
    const column = this.columns.find(({ left, width }) => at.x >= left && at.x <= left + width);
    const away = (/** @type {Pick} */ pick) =>
      Math.abs(this.axis.pixel(column?.hung(pick.md_m) ?? NaN) - at.y);
    const near = column?.picks.filter((pick) => away(pick) <= GRIP && at.y > HEAD) ?? [];
    const pick =
      near.find((one) => one.name === this.choice.top) ??
      near.sort((a, b) => away(a) - away(b)).at(0);
    return { column, pick, md: column?.mdAt(this.axis.value(at.y)) ?? NaN };
  }

  /**
   * @param {Point} from
   * @returns {Drag}
   */
  grab(from) {
    const { column, pick: near, md } = this.under(from);
    const stored = column?.well.tops.find((top) => top.name === this.adding);
    const [pick, gesture] = [this.adding ? { name: this.adding, stored } : near, {}];
    if (!column || !pick) {
      return {
        move: (_, by) => {
          this.axis.pan(by.y);
          this.moved();
        },
      };
    }
    this.isDragging = true;
    if (this.adding) place(this.edits, column.well, pick, md, gesture);
    this.adding = "";
    this.onChoice({ well: column.well.label, top: pick.name, stored: pick.stored });
    return {
      move: (to) =>
        place(this.edits, column.well, pick, column.mdAt(this.axis.value(to.y)), gesture),
      end: () => {
        this.isDragging = false;
        this.hang();
      },
    };
  }

  /** @param {Pen} pen */
  paint(pen) {
    const [{ width, height }, { columns, axis }] = [this.surface, this];
    if (!columns.length) {
      write(pen, "Pick wells on the map.", width / 2, height / 2, {
        colour: MUTED,
        align: "center",
      });
      return;
    }
    axis.over(HEAD, height);
    const share = Math.min((width - LEFT - RIGHT) / (columns.length - 0.3), 330);
    columns.forEach((column, at) => {
      Object.assign(column, {
        left: Math.round(LEFT + at * share),
        width: Math.round(share * 0.7),
      });
      this.paintHeading(pen, column, columns[at - 1]);
    });
    within(pen, [0, HEAD, width, height], () => {
      columns.slice(1).forEach((column, at) => void this.paintJoins(pen, columns[at], column));
      for (const column of columns) this.paintColumn(pen, column);
      for (const depth of axis.ticks()) {
        write(pen, brief(depth, 6), LEFT - 7, axis.pixel(depth), { align: "right" });
        across(pen, axis.pixel(depth), LEFT - 4, LEFT, MUTED);
      }
      this.paintNames(pen);
    });
    across(pen, HEAD - 1, 0, width, RULE);
    write(pen, this.flatOn ? "Below" : "TVDSS", LEFT - 7, 12, { align: "right", colour: MUTED });
    write(pen, this.flatOn ? "top, m" : "m", LEFT - 7, 26, { align: "right", colour: MUTED });
    this.surface.declare({ y: axis, x: new Axis(0, 1).over(LEFT, LEFT + share) });
  }

  /**
   * @param {Pen} pen
   * @param {Column} column
   * @param {Column | undefined} before
   */
  paintHeading(pen, column, before) {
    const { left, width, well, lines } = column;
    const colour = well.label === this.choice.well ? ACCENT : INK;
    within(pen, [left - 0.2 * width, 0, left + 1.2 * width, HEAD], () => {
      write(pen, well.label + (column.isFlattened ? "" : " (no such top)"), left + width / 2, 12, {
        align: "center",
        colour,
      });
    });
    for (const [at, line] of lines.entries()) {
      const middle = left + (width * (at + 0.5)) / lines.length;
      if (line && width > 70)
        write(pen, line.curve.mnemonic, middle, 27, { align: "center", colour: line.scale.colour });
    }
    const [east, north] = ["x_m", "y_m"].map(
      (axis) => well.along(axis, 0) - (before?.well.along(axis, 0) ?? NaN),
    );
    const metres = Math.hypot(east, north);
    const apart = metres < 1000 ? `${Math.round(metres)} m` : `${brief(metres / 1000, 2)} km`;
    if (metres >= 0 && width > 90)
      write(pen, apart, left - 0.214 * width, 27, { align: "center", colour: MUTED });
  }

  /**
   * @param {Pen} pen
   * @param {Column} first
   * @param {Column} second
   */
  paintJoins(pen, first, second) {
    for (const pick of first.picks) {
      const other = second.pick(pick.name);
      if (!other) continue;
      const at = (/** @type {Column} */ column, /** @type {number} */ md) => [
        column === first ? first.left + first.width : second.left,
        this.axis.pixel(column.hung(md)),
      ];
      const tops = [at(first, pick.md_m), at(second, other.md_m)];
      trace(pen, [...tops, at(second, second.baseOf(other)), at(first, first.baseOf(pick))]);
      pen.fillStyle = zoneColour(pick.name);
      pen.fill();
      stroke(pen, tops, MUTED);
    }
  }

  /**
   * A carried top is dashed, and has a bar for its uncertainty.
   * @param {Pen} pen
   * @param {Column} column
   */
  paintColumn(pen, column) {
    const [{ left, width }, { axis }] = [column, this];
    const y = (/** @type {number} */ md) => axis.pixel(column.hung(md));
    for (const pick of column.picks) {
      pen.fillStyle = `${zoneColour(pick.name)}70`;
      pen.fillRect(left, y(pick.md_m), width, y(column.baseOf(pick)) - y(pick.md_m));
    }
    down(pen, left + width / 2, HEAD, axis.end, FAINT);
    for (const x of [left, left + width]) down(pen, x, HEAD, axis.end, RULE);
    column.paintLogs(pen, axis);
    for (const pick of column.picks) {
      const [isChosen, doubt] = [pick === this.chosen?.pick, pick.uncertainty_m ?? 0];
      const colour = pick.source === "edited" ? EDITED : isChosen ? ACCENT : INK;
      const level = Math.floor(y(pick.md_m)) + 0.5;
      pen.fillStyle = `${ACCENT}${isChosen ? "22" : "66"}`;
      pen.fillRect(
        left,
        y(pick.md_m - doubt),
        isChosen ? width : 4,
        y(pick.md_m + doubt) - y(pick.md_m - doubt),
      );
      const style = { width: isChosen ? 3 : 1, dashes: pick.source === "correlated" ? [5, 3] : [] };
      stroke(
        pen,
        [left, left + width].map((x) => [x, level]),
        colour,
        style,
      );
      if (isChosen)
        write(pen, `${pick.name} ${pick.md_m.toFixed(2)}`, left + width / 2, level - 10, {
          colour,
          align: "center",
          halo: true,
        });
    }
  }

  /**
   * Each top is named at the right, level with the last well that has it.
   * @param {Pen} pen
   */
  paintNames(pen) {
    const [labels, named, last] = [new Labels(), new Set(), this.columns[this.columns.length - 1]];
    for (const column of this.columns.toReversed()) {
      for (const { name, md_m } of column.picks.filter((pick) => !named.has(pick.name))) {
        const y = this.axis.pixel(column.hung(md_m));
        const [x, colour] =
          column === last
            ? [last.left + last.width + 6, INK]
            : [column.left + column.width + 3, MUTED];
        named.add(name);
        if (labels.claim(x, y, pen.measureText(name).width))
          write(pen, name, x, y, { colour, halo: true });
      }
    }
  }
}
