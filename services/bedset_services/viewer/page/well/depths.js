/** The depths in view, measured or below sea level. It fires "move" when they change. */

import { extent, firstAtLeast, nearest, runningMost } from "../drawing/arrays.js";
import { Axis } from "../drawing/axis.js";

const LEAST_SPAN_M = 1;
// Samples that are so many steps apart have no log between them.
const GAP_STEPS = 4;

export class Depths extends EventTarget {
  axis = new Axis(0, 1);
  isVertical = false;
  /** @type {Float64Array} The depth of each sample. */
  ofRows = new Float64Array();
  /** @type {Float64Array} The most and the least that it has been and will be, as a path may climb. */
  deepest = new Float64Array();
  /** @type {Float64Array} */
  shallowest = new Float64Array();
  /** @type {[number, number]} */
  limits = [0, 1];

  /**
   * @param {import("../study/well.js").Well} well
   * @param {boolean} isVertical
   */
  constructor(well, isVertical) {
    super();
    const { md, step } = well;
    this.well = well;
    /** 1 at a sample that has a gap above it. */
    this.gaps = Uint8Array.from(md, (own, row) => Number(own - md[row - 1] > GAP_STEPS * step));
    this.measure(isVertical);
    this.show(...this.limits);
  }

  /** @param {boolean} isVertical */
  measure(isVertical) {
    const [top, base] = [this.mdAt(this.axis.first), this.mdAt(this.axis.last)];
    this.isVertical = isVertical;
    this.ofRows = this.well.md.map((md) => this.at(md));
    this.deepest = runningMost(this.ofRows);
    const fromBelow = runningMost(this.ofRows.map((depth) => -depth).reverse());
    this.shallowest = fromBelow.reverse().map((depth) => -depth);
    const [low, high] = this.ofRows.length ? extent(this.ofRows) : [0, 1000];
    this.limits = [low, Math.max(high, low + LEAST_SPAN_M)];
    this.show(this.at(top), this.at(base));
  }

  /** @param {number} md */
  at(md) {
    return this.isVertical ? this.well.along("tvdss_m", md) : md;
  }

  /** @param {number} depth */
  mdAt(depth) {
    return this.isVertical ? this.well.mdAt(depth) : depth;
  }

  /** @param {number} md */
  pixel(md) {
    return this.axis.pixel(this.at(md));
  }

  /**
   * @param {number} top
   * @param {number} base
   */
  show(top, base) {
    [this.axis.first, this.axis.last] = [Math.min(top, base), Math.max(top, base)];
    this.moved();
  }

  /** @param {number} pixels */
  pan(pixels) {
    this.axis.pan(pixels);
    this.moved();
  }

  /** @param {number} factor */
  zoom(factor, pixel = this.axis.end / 2) {
    this.axis.zoom(pixel, Math.max(factor, LEAST_SPAN_M / (this.axis.last - this.axis.first)));
    this.moved();
  }

  moved() {
    this.axis.confine(this.limits, LEAST_SPAN_M);
    this.dispatchEvent(new Event("move"));
  }

  /** The first sample that is in view, and the one after the last. */
  rows() {
    return [
      firstAtLeast(this.deepest, this.axis.first),
      firstAtLeast(this.shallowest, this.axis.last + 1e-9),
    ];
  }

  /**
   * The sample at a height on the canvas; -1 where there is none.
   * @param {number} pixel
   */
  rowAt(pixel) {
    const depth = this.axis.value(pixel);
    const row = nearest(this.deepest, depth);
    const reach = (GAP_STEPS / 2) * this.well.step;
    return Math.abs(this.ofRows[row] - depth) <= reach ? row : -1;
  }
}
