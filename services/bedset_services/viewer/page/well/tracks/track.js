/** What every track is, and the marks that several make. */

import { box, span } from "../../widgets/elements.js";

/** @import {Pen} from "../../drawing/surface.js" */

/**
 * @typedef {object} Frame What the tracks share in one drawing.
 * @property {Pen} pen
 * @property {import("../depths.js").Depths} depths
 * @property {number} height
 * @property {number} first The first sample to draw.
 * @property {Float32Array} ys The height of that sample, and of each after it.
 * @property {Int32Array} rows The sample at each height, or -1.
 * @property {number[]} rulings The heights of the round depths.
 */

/**
 * @typedef {object} Track
 * @property {HTMLElement} heading Its place on the page is the track's.
 * @property {(frame: Frame, left: number, width: number) => void} paint
 * @property {(row: number) => string | undefined} [read] Shows a sample's values, or tells them.
 * @property {(share: number, y: number, width: number) => Handle | undefined} [grip]
 * @property {[string, string][]} [legend] Names and their colours.
 */

/**
 * @typedef {object} Handle Something on a track that can be dragged.
 * @property {string} cursor
 * @property {(share: number, y: number) => string} move Makes the edit, and tells its value.
 * @property {() => void} [end]
 */

export const GRIP = 5;

/**
 * The heading of a narrow track, which reads upwards.
 * @param {string} title
 */
export function narrowHeading(title, className = "strip") {
  return box(`heading ${className}`, span("upright", title));
}

/**
 * Calls `paint` with each run of samples that have one code. However thin, a run shows.
 * @param {Frame} frame
 * @param {ArrayLike<number>} codes
 * @param {(code: number, top: number, height: number) => void} paint
 * @param {number} [bridgeM] A run goes on over missing samples for so far.
 */
export function eachRun({ depths, first, ys }, codes, paint, bridgeM = 0) {
  const { gaps, well } = depths;
  const edge = (/** @type {number} */ at, /** @type {number} */ other) =>
    other < 0 || other >= ys.length || gaps[first + Math.max(at, other)]
      ? ys[at]
      : (ys[at] + ys[other]) / 2;
  for (let start = 0; start < ys.length; start++) {
    const code = codes[first + start];
    if (Number.isNaN(code)) continue;
    let [end, top, bottom] = [start, ys[start], ys[start]];
    for (let next = start + 1; next < ys.length && !gaps[first + next]; next++) {
      if (codes[first + next] === code) {
        [end, top, bottom] = [next, Math.min(top, ys[next]), Math.max(bottom, ys[next])];
      } else if (!Number.isNaN(codes[first + next])) break;
      else if (well.md[first + next] - well.md[first + end] > bridgeM) break;
    }
    const [above, below] = [edge(start, start - 1), edge(end, end + 1)];
    top = Math.min(top, above, below);
    paint(code, top, Math.max(Math.max(bottom, above, below) - top, 0.4));
    start = end;
  }
}
