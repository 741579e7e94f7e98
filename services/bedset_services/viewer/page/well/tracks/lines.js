/** A track of curves, with any shading between them and any core plugs beside them. */

import { Axis } from "../../drawing/axis.js";
import { ALERT, across, dot, down, FAINT } from "../../drawing/pens.js";
import { box, span } from "../../widgets/elements.js";
import { brief } from "../../widgets/numbers.js";

/** @import {Scale} from "../../study/conventions.js" */
/** @import {Curve} from "../../study/well.js" */
/** @import {Frame, Track} from "./track.js" */
/** @typedef {{curve: Curve, scale: Scale, shares: Float32Array}} Line */
/** @typedef {{from?: Float32Array, to: Float32Array, colour: string}} Shading */

/**
 * @param {Curve} curve
 * @param {Scale} scale
 * @returns {Line}
 */
export function lineOf(curve, scale) {
  return { curve, scale, shares: sharesOf(curve.values, scale) };
}

/** @param {Scale} scale */
export function axisOf(scale) {
  return new Axis(scale.left, scale.right, scale.logarithmic);
}

/**
 * From 0 at the track's left edge to 1 at its right.
 * @param {Float64Array} values
 * @param {Scale} scale
 */
export function sharesOf(values, scale) {
  const [axis, shares] = [axisOf(scale), new Float32Array(values.length)];
  for (let row = 0; row < values.length; row++) {
    shares[row] = Math.min(Math.max(axis.pixel(values[row]), 0), 1);
  }
  return shares;
}

/**
 * @param {Line[]} lines
 * @param {Shading[]} shadings Each is painted where `from`, or the left edge, is left of `to`.
 * @param {import("../../calls/tables.js").Table} core
 * @returns {Track}
 */
export function linesTrack(lines, shadings, core) {
  const readings = lines.map(() => span("reading"));
  const heading = box("heading lines", ...lines.map((line, n) => scaleHeading(line, readings[n])));
  const axis = axisOf(lines[0].scale);
  const decades = axis.logarithmic && axis.ticks().map((value) => axis.pixel(value));
  return {
    heading,
    read(row) {
      for (const [place, { curve }] of lines.entries()) {
        readings[place].textContent = row < 0 ? "" : brief(curve.values[row], 4);
      }
      return undefined;
    },
    paint(frame, left, width) {
      const { pen, height } = frame;
      for (const share of decades || [0.2, 0.4, 0.6, 0.8])
        down(pen, left + share * width, 0, height, FAINT);
      for (const y of frame.rulings) across(pen, y, left, left + width, FAINT);
      for (const shading of shadings) shade(frame, shading, left, width);
      for (const line of lines.toReversed()) {
        strokeShares(frame, line.shares, left, width, line.scale.colour);
      }
      for (const { scale } of lines) plugs(frame, core, scale, left, width);
    },
  };
}

/**
 * Samples that fall on one line of the screen are drawn as their range.
 * @param {Pick<Frame, "pen" | "first" | "ys"> & {depths: {gaps: Uint8Array}}} frame
 * @param {Float32Array} shares
 * @param {number} left
 * @param {number} width
 * @param {string} colour
 */
export function strokeShares({ pen, depths, first, ys }, shares, left, width, colour) {
  const { gaps } = depths;
  pen.beginPath();
  for (let at = 0, isDown = false; at < ys.length; at++) {
    const share = shares[first + at];
    isDown &&= !gaps[first + at] && !Number.isNaN(share);
    if (Number.isNaN(share)) continue;
    const y = ys[at];
    let [low, high] = [share, share];
    if (isDown) pen.lineTo(left + share * width, y);
    else pen.moveTo(left + share * width, y);
    isDown = true;
    const start = at;
    while (Math.abs(ys[at + 1] - y) < 0.7 && !gaps[first + at + 1]) {
      const next = shares[first + at + 1];
      if (Number.isNaN(next)) break;
      if (next < low) low = next;
      if (next > high) high = next;
      at++;
    }
    if (at === start) continue;
    const last = shares[first + at];
    if (low < Math.min(share, last)) pen.lineTo(left + low * width, y);
    if (high > Math.max(share, last)) pen.lineTo(left + high * width, y);
    pen.lineTo(left + last * width, ys[at]);
  }
  const isCrowded = ys.length > 4 * Math.abs(ys[ys.length - 1] - ys[0]);
  Object.assign(pen, { strokeStyle: colour, lineWidth: isCrowded ? 0.55 : 1 });
  pen.stroke();
}

/**
 * @param {Frame} frame
 * @param {Shading} shading
 * @param {number} left
 * @param {number} width
 */
function shade({ pen, rows, first, ys, depths }, { from, to, colour }, left, width) {
  pen.fillStyle = colour;
  rows.forEach((row, y) => {
    if (row < 0) return;
    // Between two samples, so that the shading keeps to the lines however far one zooms in.
    const other = row + (y + 0.5 > ys[row - first] ? 1 : -1);
    const isJoined = !depths.gaps[Math.max(row, other)];
    const beyond = isJoined
      ? (y + 0.5 - ys[row - first]) / (ys[other - first] - ys[row - first])
      : 0;
    const at = (/** @type {Float32Array} */ shares) =>
      shares[row] + (Math.min(Math.abs(beyond), 1) * (shares[other] - shares[row]) || 0);
    const [start, end] = [from ? at(from) : 0, at(to)];
    if (start < end) pen.fillRect(left + start * width, y, (end - start) * width, 1);
  });
}

/**
 * @param {Frame} frame
 * @param {import("../../calls/tables.js").Table} core
 * @param {Scale} scale
 * @param {number} left
 * @param {number} width
 */
function plugs({ pen, depths, height }, core, scale, left, width) {
  const [values, md] = [core.find(scale.core), core.find("md_m")];
  if (!values || !md) return;
  const radius = depths.axis.last - depths.axis.first > 150 ? 1 : 1.8;
  sharesOf(values, scale).forEach((share, plug) => {
    const y = depths.pixel(md[plug]);
    if (y >= 0 && y <= height && share >= 0) dot(pen, left + share * width, y, radius, ALERT);
  });
}

/**
 * @param {Line} line
 * @param {HTMLElement} reading
 */
function scaleHeading({ curve, scale }, reading) {
  const ends = [scale.left, scale.right].map((end) => span("", brief(end, 4)));
  const heading = box(
    "scale",
    box("name", span("", curve.mnemonic), reading),
    box("ends", ends[0], span("unit", curve.unit), ends[1]),
  );
  heading.title = curve.description;
  heading.dataset.curve = curve.mnemonic;
  heading.style.color = scale.colour;
  return heading;
}
