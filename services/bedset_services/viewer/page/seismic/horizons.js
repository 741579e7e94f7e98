/** The uploaded horizons, as levels that can be read off at any trace. */

import { extent } from "../drawing/arrays.js";
import { idOf } from "../study/study.js";

const COLOURS = [
  "#00c2ff",
  "#ff7a1a",
  "#ff4fd8",
  "#8fe000",
  "#ffd400",
  "#a98bff",
  "#ff3b30",
  "#00e0a4",
  "#c49a6c",
  "#3d6bff",
];

/** @typedef {{name: string, colour: string, at: (x: number, y: number) => number}} Horizon */

/**
 * Those in the volume's own domain, time or depth.
 * @param {import("../study/study.js").Study} study
 * @param {boolean} isTime
 * @returns {Promise<Horizon[]>}
 */
export async function horizonsOf(study, isTime) {
  const found = (await study.references("horizons/")).map(async (reference, place) => {
    const { kind, attributes } = await study.resource(reference);
    const about = { name: idOf(reference), colour: COLOURS[place % COLOURS.length] };
    if (kind === "grid") {
      if ((attributes.unit === "ms") !== isTime) return [];
      const grid = await study.grid(reference);
      const levels = grid.table.numbers(grid.layers[0]);
      return [
        {
          ...about,
          at: (/** @type {number} */ x, /** @type {number} */ y) => grid.at(levels, x, y),
        },
      ];
    }
    const points = await study.table(reference);
    const levels = isTime
      ? points.find("twt_ms")
      : (points.find("depth_m") ?? points.find("tvdss_m"));
    return levels
      ? [{ ...about, at: nearestOf(points.numbers("x_m"), points.numbers("y_m"), levels) }]
      : [];
  });
  return (await Promise.all(found)).flat();
}

/**
 * The level of the nearest point, if one is within about their own spacing.
 * @param {Float64Array} east
 * @param {Float64Array} north
 * @param {Float64Array} levels
 * @returns {Horizon["at"]}
 */
function nearestOf(east, north, levels) {
  const [[left, right], [bottom, top]] = [extent(east), extent(north)];
  const [width, height] = [right - left, top - bottom];
  const cell =
    Math.max(
      Math.sqrt((width * height) / levels.length),
      (2 * Math.hypot(width, height)) / levels.length,
    ) || 1;
  const keyOf = (/** @type {number} */ x, /** @type {number} */ y) =>
    Math.floor((x - left) / cell) * 1e6 + Math.floor((y - bottom) / cell);
  /** @type {Map<number, number[]>} */
  const cells = new Map();
  levels.forEach((_, point) => {
    const key = keyOf(east[point], north[point]);
    if (!cells.get(key)?.push(point)) cells.set(key, [point]);
  });
  const around = [-1e6, 0, 1e6].flatMap((column) => [column - 1, column, column + 1]);
  return (x, y) => {
    let [level, least] = [NaN, cell];
    const key = keyOf(x, y);
    for (const offset of around) {
      for (const point of cells.get(key + offset) ?? []) {
        const distance = Math.hypot(east[point] - x, north[point] - y);
        if (distance < least) [level, least] = [levels[point], distance];
      }
    }
    return level;
  };
}
