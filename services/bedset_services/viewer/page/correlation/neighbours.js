/** Which wells to show beside one. */

import { extent } from "../drawing/arrays.js";

/** @import {Wellhead} from "../study/study.js" */

const [PICKED, IN_ALL] = [2, 5];

/**
 * A well among its nearest picked wells and its nearest others, in order along their line.
 * @param {Wellhead[]} wells
 * @param {string} label
 */
export function withNeighbours(wells, label) {
  const own = wells.find((well) => well.label === label) ?? wells[0];
  const distance = (/** @type {Wellhead} */ well) => {
    const metres = Math.hypot(well.x - own.x, well.y - own.y);
    return Number.isNaN(metres) ? Number.MAX_VALUE : metres;
  };
  const others = wells.filter((well) => well !== own).sort((a, b) => distance(a) - distance(b));
  const picked = others.filter((well) => well.parts.includes("tops")).slice(0, PICKED);
  const chosen = [...new Set([own, ...picked, ...others])].slice(0, IN_ALL);
  const [[west, east], [south, north]] = [
    extent(chosen.map((w) => w.x)),
    extent(chosen.map((w) => w.y)),
  ];
  const along = east - west > north - south ? "x" : "y";
  return chosen.sort((a, b) => a[along] - b[along] || 0).map((well) => well.label);
}
