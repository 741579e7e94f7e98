/** The scales, colours and parameters that the page shares with the report and the contracts. */

import { lost } from "../calls/bridge.js";

/**
 * @typedef {object} Scale A curve's values at the left and right edges of its track.
 * @property {string} family
 * @property {number} left
 * @property {number} right
 * @property {string} colour
 * @property {boolean} logarithmic
 * @property {string} core The column of the core table to plot beside it.
 */

/**
 * @typedef {object} Conventions
 * @property {Scale[][]} logged
 * @property {Scale[][]} computed
 * @property {string[]} logarithmic
 * @property {Colours} colours
 * @property {Record<string, {density: number, neutron: number}>} matrices
 * @property {Record<string, {l: number, k: number}>} minerals
 * @property {Record<string, {choices?: Record<string, any>}>} parameters
 */

/**
 * @typedef {object} Colours
 * @property {[string[], string][]} rocks
 * @property {string[]} spare
 * @property {string[]} zones
 * @property {Record<string, string>} lithology
 * @property {Record<string, string>} flags
 */

/** @type {Conventions} */
export let conventions;

export async function loadConventions() {
  const response = await fetch("conventions.json").catch(lost);
  conventions = response.ok ? await response.json() : lost();
}

/** @type {Map<string, string>} */
const facies = new Map();
/** @type {Map<string, string>} */
const zones = new Map();

/**
 * The trade's colour if the name tells a rock, and if no other facies has it.
 * @param {string} name
 */
export function faciesColour(name) {
  const { rocks, spare } = conventions.colours;
  if (!facies.has(name)) {
    const [key, taken] = [name.toLowerCase().replace(/\W/g, ""), [...facies.values()]];
    const usual = rocks.find(([words]) => words.some((word) => key.includes(word)))?.[1];
    const free = [usual, ...spare].find((colour) => colour && !taken.includes(colour));
    facies.set(name, free ?? spare[facies.size % spare.length]);
  }
  return String(facies.get(name));
}

/** @param {string} name */
export function zoneColour(name) {
  const all = conventions.colours.zones;
  if (!zones.has(name)) zones.set(name, all[zones.size % all.length]);
  return String(zones.get(name));
}
