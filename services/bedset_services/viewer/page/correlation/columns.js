/** One well of a panel: where it hangs, and its two logs. */

import { firstAtLeast } from "../drawing/arrays.js";
import { findCurve } from "../study/well.js";
import { Depths } from "../well/depths.js";
import { scaleOf } from "../well/tracks/layout.js";
import { lineOf, strokeShares } from "../well/tracks/lines.js";

/** @import {Axis} from "../drawing/axis.js" */
/** @import {Pick} from "../study/picks.js" */

export class Column {
  /** @type {Pick[]} */
  picks = [];
  /** What is taken from its depths below sea level, to hang it. */
  datum = 0;
  isFlattened = true;
  left = 0;
  width = 0;

  /**
   * @param {import("../study/well.js").Well} well
   * @param {string[]} families
   */
  constructor(well, families) {
    this.well = well;
    this.depths = new Depths(well, true);
    this.lines = families.map((family) => {
      const curve = findCurve(well.curves, family);
      return curve && lineOf(curve, scaleOf(curve));
    });
  }

  /** @param {number} md */
  hung(md) {
    return this.depths.at(md) - this.datum;
  }

  /** @param {number} depth */
  mdAt(depth) {
    return this.depths.mdAt(depth + this.datum);
  }

  /** @param {string} name */
  pick(name) {
    return this.picks.find((pick) => pick.name === name);
  }

  /**
   * Where the unit under a pick ends.
   * @param {Pick} pick
   */
  baseOf(pick) {
    const next = this.picks[this.picks.indexOf(pick) + 1]?.md_m;
    const end = Math.max(this.well.md.at(-1) ?? 0, pick.md_m);
    return Math.min(next ?? end, pick.base_md_m ?? Infinity);
  }

  /**
   * @param {import("../drawing/surface.js").Pen} pen
   * @param {Axis} axis
   */
  paintLogs(pen, axis) {
    const { depths, datum } = this;
    const first = Math.max(firstAtLeast(depths.deepest, axis.first + datum) - 1, 0);
    const end = firstAtLeast(depths.shallowest, axis.last + datum) + 1;
    const ys = Float32Array.from(depths.ofRows.subarray(first, end), (depth) =>
      axis.pixel(depth - datum),
    );
    const width = this.width / this.lines.length;
    for (const [place, line] of this.lines.entries()) {
      if (!line) continue;
      strokeShares(
        { pen, depths, first, ys },
        line.shares,
        this.left + place * width + 1,
        width - 2,
        line.scale.colour,
      );
    }
  }
}
