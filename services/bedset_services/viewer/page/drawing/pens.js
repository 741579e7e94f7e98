/** The colours and the small marks of every picture. */

import { brief } from "../widgets/numbers.js";

/** @import {Axis} from "./axis.js" */
/** @import {Pen} from "./surface.js" */

export const [INK, MUTED, FAINT, RULE] = ["#1f2933", "#616e7c", "#edf0f3", "#c5ccd3"];
export const [ACCENT, ALERT, EDITED, LIT] = ["#1769aa", "#c8401e", "#c26a00", "#d6249f"];
export const [GREEN, SAND] = ["#2e7d32", "#f6d743"];
export const FONT = "11px system-ui, sans-serif";

/**
 * A line through points, which breaks at one that is not known.
 * @param {Pen} pen
 * @param {number[][]} points
 * @param {string} colour
 * @param {{width?: number, dashes?: number[]}} [style]
 */
export function stroke(pen, points, colour, { width = 1, dashes = [] } = {}) {
  trace(pen, points);
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  pen.setLineDash(dashes);
  pen.stroke();
  pen.setLineDash([]);
}

/**
 * @param {Pen} pen
 * @param {number[][]} points
 */
export function trace(pen, points) {
  let isDown = false;
  pen.beginPath();
  for (const [x, y] of points) {
    const isKnown = Number.isFinite(x + y);
    if (isKnown && isDown) pen.lineTo(x, y);
    else if (isKnown) pen.moveTo(x, y);
    isDown = isKnown;
  }
}

/**
 * @param {number[][]} points
 * @param {Axis} x
 * @param {Axis} y
 */
export function inPixels(points, x, y) {
  return points.map((point) => [x.pixel(point[0]), y.pixel(point[1])]);
}

/**
 * A sharp line across.
 * @param {Pen} pen
 * @param {number} y
 * @param {number} left
 * @param {number} right
 * @param {string} colour
 */
export function across(pen, y, left, right, colour, { thickness = 1, isDashed = false } = {}) {
  const [dash, gap] = isDashed ? [5, 3] : [right - left, 1];
  pen.fillStyle = colour;
  for (let x = left; x < right; x += dash + gap) {
    pen.fillRect(x, Math.floor(y) - (thickness >> 1), Math.min(dash, right - x), thickness);
  }
}

/**
 * A sharp line down.
 * @param {Pen} pen
 * @param {number} x
 * @param {number} top
 * @param {number} bottom
 * @param {string} colour
 */
export function down(pen, x, top, bottom, colour) {
  pen.fillStyle = colour;
  pen.fillRect(Math.floor(x), top, 1, bottom - top);
}

/**
 * @param {Pen} pen
 * @param {string} text
 * @param {number} x
 * @param {number} y
 * @param {{colour?: string, align?: CanvasTextAlign, halo?: boolean, upright?: boolean}} [style]
 */
export function write(pen, text, x, y, { colour = INK, align = "left", halo, upright } = {}) {
  pen.save();
  pen.translate(Math.round(x), Math.round(y));
  if (upright) pen.rotate(-Math.PI / 2);
  Object.assign(pen, { textAlign: align, fillStyle: colour });
  if (halo) {
    Object.assign(pen, { strokeStyle: "#ffffffd9", lineWidth: 3, lineJoin: "round" });
    pen.strokeText(text, 0, 0);
  }
  pen.fillText(text, 0, 0);
  pen.restore();
}

/**
 * @param {Pen} pen
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 * @param {string} colour
 */
export function dot(pen, x, y, radius, colour, edge = "") {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fillStyle = colour;
  pen.fill();
  if (!edge) return;
  Object.assign(pen, { strokeStyle: edge, lineWidth: 1 });
  pen.stroke();
}

/**
 * Paints only within a box.
 * @param {Pen} pen
 * @param {number[]} edges Left, top, right and bottom.
 * @param {() => void} paint
 */
export function within(pen, [left, top, right, bottom], paint) {
  pen.save();
  pen.beginPath();
  pen.rect(left, top, right - left, bottom - top);
  pen.clip();
  paint();
  pen.restore();
}

/**
 * A graph's rulings, numbers and titles, around what `paint` draws.
 * @param {Pen} pen
 * @param {[Axis, Axis]} axes
 * @param {[string, string]} titles
 * @param {() => void} paint
 */
export function graph(pen, [x, y], titles, paint) {
  const [top, bottom] = [Math.min(y.start, y.end), Math.max(y.start, y.end)];
  for (const value of x.logarithmic ? x.rulings() : x.ticks()) {
    down(pen, x.pixel(value), top, bottom, FAINT);
  }
  for (const value of y.logarithmic ? y.rulings() : y.ticks(45)) {
    across(pen, y.pixel(value), x.start, x.end, FAINT);
  }
  within(pen, [x.start, top, x.end, bottom], paint);
  for (const value of x.ticks()) {
    write(pen, brief(value, 6), x.pixel(value), bottom + 11, { colour: MUTED, align: "center" });
  }
  for (const value of y.ticks(45)) {
    write(pen, brief(value, 6), x.start - 5, y.pixel(value), { colour: MUTED, align: "right" });
  }
  Object.assign(pen, { strokeStyle: RULE, lineWidth: 1 });
  pen.strokeRect(x.start - 0.5, top - 0.5, Math.round(x.end - x.start), Math.round(bottom - top));
  write(pen, titles[0], (x.start + x.end) / 2, bottom + 26, { align: "center" });
  write(pen, titles[1], 10, (top + bottom) / 2, { align: "center", upright: true });
}

/** Keeps labels from falling on each other: the first to ask for a place has it. */
export class Labels {
  /** @type {number[][]} */
  taken = [];

  /**
   * @param {number} left
   * @param {number} middle
   * @param {number} width
   */
  claim(left, middle, width) {
    const isFree = this.taken.every(
      ([x, y, own]) => Math.abs(y - middle) > 11 || x + own < left || left + width < x,
    );
    if (isFree) this.taken.push([left, middle, width]);
    return isFree;
  }
}
