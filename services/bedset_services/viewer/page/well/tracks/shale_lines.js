/** The clean and shale lines of a track, which can be dragged. */

import { clamp } from "../../drawing/arrays.js";
import { axisOf, sharesOf, strokeShares } from "./lines.js";
import { GRIP } from "./track.js";

/** @import {Track} from "./track.js" */

const PREFIXES = new Map([
  ["gamma_ray", "gr"],
  ["spontaneous_potential", "sp"],
]);
const COLOURS = { clean: "#c79a00", shale: "#55606b" };

/**
 * @param {Track} track
 * @param {import("./lines.js").Line[]} curves
 * @param {import("../interpretation.js").Interpretation} model
 * @param {import("../depths.js").Depths} depths
 * @returns {Track}
 */
export function withShaleLines(track, curves, model, depths) {
  const lines = curves.flatMap(({ scale }) =>
    Object.entries(COLOURS).flatMap(([end, colour]) => {
      const key = `${PREFIXES.get(scale.family)}_${end}`;
      const values = model.isInterpreted && model.workings.find(key);
      return values ? [{ key, scale, colour, shares: sharesOf(values, scale) }] : [];
    }),
  );
  return {
    ...track,
    paint(frame, left, width) {
      track.paint(frame, left, width);
      frame.pen.setLineDash([6, 3]);
      for (const line of lines) strokeShares(frame, line.shares, left, width, line.colour);
      frame.pen.setLineDash([]);
    },
    grip(share, y, width) {
      const row = depths.rowAt(y);
      const line = lines.find(({ shares }) => Math.abs(shares[row] - share) * width <= GRIP);
      const gesture = {};
      return (
        line && {
          cursor: "col-resize",
          move(to) {
            const number = Math.round(axisOf(line.scale).value(clamp(to, 0, 1)) * 2) / 2;
            model.set(line.key, { number }, gesture);
            return `${line.key} ${number}`;
          },
        }
      );
    },
  };
}
