/** Wells as they lie in a volume: by their ties in time, and by their paths in depth. */

import { firstAtLeast, interpolate, percentiles } from "../drawing/arrays.js";
import { findCurve } from "../study/well.js";
import { nearestTrace } from "./survey.js";

/** @import {Study} from "../study/study.js" */
/** @import {Survey} from "./survey.js" */
/** @typedef {{x: number, y: number, level: number, value: number}} Station */
/** @typedef {{label: string, stations: Station[], tops: (Station & {name: string})[]}} Placed */

const MOST_WELLS = 30;
/** @type {WeakMap<Survey, Map<string, Promise<Placed[]>>>} */
const PLACED = new WeakMap();

/**
 * The wells whose heads are nearest some traces, with a station at each of the volume's levels.
 * @param {Study} study
 * @param {Survey} survey
 * @param {import("../calls/tables.js").Table} positions
 * @param {string} target The curve whose values the stations carry, if any.
 */
export async function wellsNear(study, survey, positions, target) {
  const heads = (await study.wellheads()).map((head) => ({
    ...head,
    ...nearestTrace(positions, head.x, head.y),
  }));
  const near = heads
    .filter((head) => head.distance < Infinity)
    .sort((a, b) => a.distance - b.distance);
  const placed = near
    .slice(0, MOST_WELLS)
    .map(({ label }) => placedOnce(study, survey, label, target));
  return (await Promise.all(placed)).flat();
}

/**
 * Every well where it passes a level, or comes nearest to it. One with no survey is at its head.
 * @param {Study} study
 * @param {Survey} survey
 * @param {number} level
 */
export async function wellsAt(study, survey, level) {
  const moved = (await study.wellheads()).map(async (head) => {
    if (!head.parts.includes("trajectory")) return head;
    const stations = (await placedOnce(study, survey, head.label, "")).at(0)?.stations ?? [];
    const { x, y } = stations.find((one) => one.level >= level) ?? stations.at(-1) ?? head;
    return { ...head, x, y };
  });
  return (await Promise.all(moved)).filter((well) => Number.isFinite(well.x + well.y));
}

/** @type {typeof place} */
function placedOnce(study, survey, label, target) {
  const kept = PLACED.get(survey) ?? new Map();
  const key = `${target} ${label}`;
  PLACED.set(survey, kept);
  if (!kept.has(key)) {
    kept.set(key, place(study, survey, label, target));
    kept.get(key).catch(() => kept.delete(key));
  }
  return kept.get(key);
}

/**
 * None if nothing ties the well to time.
 * @param {Study} study
 * @param {Survey} survey
 * @param {string} label
 * @param {string} target
 * @returns {Promise<Placed[]>}
 */
async function place(study, survey, label, target) {
  /** @type {any[]} */
  const ties = (await study.results()).seismic?.ties ?? [];
  const tie = ties.find((one) => one.label === label)?.time_depth;
  const bare = () => study.readWell(label, ["facies"]);
  const well = await (target ? study.readWell(label, [target]).catch(bare) : bare());
  const times = survey.isTime && tie ? await study.table(tie) : well.checkshots;
  const md = survey.isTime ? times.find("md_m") : well.path.numbers("md_m");
  const levels = survey.isTime ? times.find("twt_ms") : well.reached;
  if (!md || !levels || md.length < 2) return [];
  const values = findCurve(well.curves, target || " ")?.values;
  const mdAt = (/** @type {number} */ level) => interpolate(levels, md, level);

  /** @param {number} level */
  function station(level) {
    const [first, end] = [-0.5, 0.5].map((side) =>
      firstAtLeast(well.md, mdAt(level + side * survey.step)),
    );
    const [value] = values ? percentiles(values.subarray(first, end), [50]) : [NaN];
    return { x: well.along("x_m", mdAt(level)), y: well.along("y_m", mdAt(level)), level, value };
  }

  const deepest = Math.max(well.md.at(-1) ?? 0, ...well.tops.map((top) => top.md_m));
  const reached = survey.numbers.level.filter(
    (level) => mdAt(level) >= 0 && mdAt(level) <= deepest,
  );
  const tops = well.tops.map((top) => ({
    ...station(interpolate(md, levels, top.md_m)),
    name: top.name,
  }));
  return [{ label, stations: reached.map(station), tops }];
}
