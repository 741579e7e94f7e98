/** Wells side by side with their tops joined. A top can be chosen, dragged or put in. */

import { extent, percentiles } from "../drawing/arrays.js";
import { Axis } from "../drawing/axis.js";
import { Surface, zoomOf } from "../drawing/surface.js";
import { picksOf, place } from "../study/picks.js";
import { HEAD, paintPanel } from "./painting.js";

/** @import {Drag, Point} from "../drawing/surface.js" */
/** @import {Pick} from "../study/picks.js" */
/** @import {Column} from "./columns.js" */
/** @typedef {{well: string, top: string, stored?: import("../study/well.js").Top}} Choice */

const GRIP = 5;

export class Panel {
  /** @type {Column[]} */
  columns = [];
  axis = new Axis(0, 1);
  flatOn = "";
  /** @type {Choice} */
  choice = { well: "", top: "" };
  /** The name of a top that the next click puts in. */
  adding = "";
  /** The measured depth at which the neighbours put the chosen top, if they contradict it. */
  suggestion = NaN;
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
    this.surface = new Surface("Correlation panel", (pen) => paintPanel(pen, this), signal);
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
}
