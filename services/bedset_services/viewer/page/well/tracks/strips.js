/** Tracks of codes: facies and their probabilities, lithology, flags and pay. */

import { box, span } from "../../widgets/elements.js";
import { eachRun, narrowHeading } from "./track.js";

/** @import {Curve} from "../../study/well.js" */
/** @import {Track} from "./track.js" */

const MOST_CODES = 40;

/**
 * @param {string} title
 * @param {Curve} curve
 * @param {(name: string) => string | undefined} colourOf None leaves a code blank.
 * @param {number} [bridgeM] For labels at plugs, how far apart two may be and still make a bed.
 * @returns {Track}
 */
export function codesTrack(title, curve, colourOf, bridgeM = 0) {
  const present = [...new Set(curve.values)].filter(Number.isFinite).sort((a, b) => a - b);
  const nameOf = (/** @type {number} */ code) => curve.names[code] ?? String(code);
  const colours = new Map(
    present.slice(0, MOST_CODES).map((code) => [code, colourOf(nameOf(code))]),
  );
  return {
    heading: narrowHeading(title),
    legend: [...colours].flatMap(([code, colour]) => (colour ? [[nameOf(code), colour]] : [])),
    read: (row) =>
      colours.get(curve.values[row]) ? `${title} ${nameOf(curve.values[row])}` : undefined,
    paint(frame, left, width) {
      const paint = (
        /** @type {number} */ code,
        /** @type {number} */ top,
        /** @type {number} */ height,
      ) => {
        const colour = colours.get(code);
        if (!colour) return;
        frame.pen.fillStyle = colour;
        frame.pen.fillRect(left, top, width, height);
      };
      eachRun(frame, curve.values, paint, bridgeM);
    },
  };
}

/**
 * @param {string} title
 * @param {Curve} curve
 * @param {string} colour
 * @returns {Track}
 */
export function flagTrack(title, curve, colour) {
  const { paint } = codesTrack(title, curve, (name) => (name === "1" ? colour : undefined));
  const read = (/** @type {number} */ row) => (curve.values[row] === 1 ? title : undefined);
  return { heading: narrowHeading(title, "flag"), paint, read };
}

/**
 * Each facies' probability, side by side.
 * @param {{name: string, values: Float64Array, colour: string}[]} facies
 * @returns {Track}
 */
export function probabilityTrack(facies) {
  const ends = box("ends", span("", "0"), span("", "1"));
  return {
    heading: box("heading probability", box("scale", box("name", span("", "Prob.")), ends)),
    read(row) {
      const likely = facies.filter(({ values }) => values[row] >= 0.05);
      likely.sort((a, b) => b.values[row] - a.values[row]);
      return likely
        .map(({ name, values }) => `${name} ${Math.round(100 * values[row])}%`)
        .join(", ");
    },
    paint({ pen, rows }, left, width) {
      const reached = new Float32Array(rows.length);
      for (const { values, colour } of facies) {
        pen.fillStyle = colour;
        rows.forEach((row, y) => {
          if (!(values[row] > 0.004)) return;
          pen.fillRect(left + reached[y], y, values[row] * width + 0.5, 1);
          reached[y] += values[row] * width;
        });
      }
    },
  };
}
