/** A well as it is read: its curves, core, tops and path. */

import { Table } from "../calls/tables.js";
import { interpolate, percentiles, runningMost } from "../drawing/arrays.js";

/**
 * @typedef {object} Curve
 * @property {string} mnemonic
 * @property {string} unit
 * @property {string} family
 * @property {string} description
 * @property {number} rank
 * @property {Record<string, string>} names
 * @property {Float64Array} values
 */

/**
 * @typedef {object} Top
 * @property {string} name
 * @property {number} md_m
 * @property {string} source "given", "correlated", or "edited" until it is saved.
 * @property {number} [uncertainty_m]
 * @property {number} [base_md_m]
 */

/** @typedef {{name: string, top_md_m: number, base_md_m?: number}} Zone */

export class Well {
  /** @param {any[]} pieces */
  constructor(pieces) {
    const about = pieces[0].well;
    const table = (/** @type {string} */ part) => new Table(pieces.map((piece) => piece[part]));
    const log = table("log");
    /** @type {string} */
    this.label = about.label;
    this.header = about.header;
    /** @type {Top[]} */
    this.tops = about.tops;
    /** @type {Zone[]} */
    this.zones = about.zones;
    this.md = log.numbers("md_m");
    this.curves = curvesOf(about, log);
    this.core = table("core");
    this.checkshots = table("checkshots");
    this.path = table("path");
    this.reached = runningMost(this.path.numbers("tvdss_m"));
    this.step =
      percentiles(
        this.md.subarray(1).map((md, row) => md - this.md[row]),
        [50],
      )[0] || 1;
  }

  /**
   * A column of the path, such as "tvdss_m", at a measured depth.
   * @param {string} column
   * @param {number} md
   */
  along(column, md) {
    return interpolate(this.path.numbers("md_m"), this.path.numbers(column), md);
  }

  /**
   * The measured depth at which the path first gets so deep.
   * @param {number} tvdss
   */
  mdAt(tvdss) {
    return interpolate(this.reached, this.path.numbers("md_m"), tvdss);
  }
}

/**
 * @param {{curves: Omit<Curve, "values">[]}} about
 * @param {Table} log
 * @returns {Curve[]}
 */
export function curvesOf(about, log) {
  const [, ...names] = log.columns.keys();
  return about.curves.map((curve, place) => ({ ...curve, values: log.numbers(names[place]) }));
}

/**
 * A curve by its mnemonic, or else the one that serves for a family.
 * @param {Curve[]} curves
 * @param {string} key
 */
export function findCurve(curves, key) {
  const kin = curves.filter((curve) => curve.family === key).sort((a, b) => a.rank - b.rank);
  return curves.find((curve) => curve.mnemonic === key) ?? kin[0];
}
