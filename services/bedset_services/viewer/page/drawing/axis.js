/** Values along one direction of a picture. */

import { clamp } from "./arrays.js";

export class Axis {
  /**
   * @param {number} first The value at the pixel `start`.
   * @param {number} last The value at the pixel `end`.
   */
  constructor(first, last, logarithmic = false) {
    this.first = first;
    this.last = last;
    this.logarithmic = logarithmic;
    this.start = 0;
    this.end = 1;
  }

  /**
   * @param {number} start
   * @param {number} end
   */
  over(start, end) {
    this.start = start;
    this.end = end;
    return this;
  }

  /** @param {number} value */
  pixel(value) {
    const share = this.logarithmic
      ? Math.log(Math.max(value, 1e-12) / this.first) / Math.log(this.last / this.first)
      : (value - this.first) / (this.last - this.first);
    return this.start + share * (this.end - this.start);
  }

  /** @param {number} pixel */
  value(pixel) {
    const share = (pixel - this.start) / (this.end - this.start);
    return this.logarithmic
      ? this.first * (this.last / this.first) ** share
      : this.first + share * (this.last - this.first);
  }

  /** @param {number} pixels How far the picture is pulled. */
  pan(pixels) {
    [this.first, this.last] = [this.value(this.start - pixels), this.value(this.end - pixels)];
  }

  /**
   * @param {number} pixel It keeps its value.
   * @param {number} factor Over 1 shows more.
   */
  zoom(pixel, factor) {
    const moved = (/** @type {number} */ edge) => this.value(pixel + (edge - pixel) * factor);
    [this.first, this.last] = [moved(this.start), moved(this.end)];
  }

  /**
   * Keeps a rising axis within some values.
   * @param {[number, number]} limits
   */
  confine([low, high], leastSpan = 0) {
    const span = clamp(this.last - this.first, Math.min(leastSpan, high - low), high - low);
    this.first = clamp((this.first + this.last - span) / 2, low, high - span);
    this.last = this.first + span;
  }

  /** Round values, some `gap` pixels apart; on a logarithmic axis, the powers of ten. */
  ticks(gap = 60) {
    const [low, high] = [Math.min(this.first, this.last), Math.max(this.first, this.last)];
    if (this.logarithmic)
      return multiples(Math.log10(low), Math.log10(high), 1).map((n) => 10 ** n);
    return multiples(low, high, roundStep(((high - low) * gap) / Math.abs(this.end - this.start)));
  }

  /** The lines between the powers of ten too. */
  rulings() {
    const [low, high] = [Math.min(this.first, this.last), Math.max(this.first, this.last)];
    const decades = multiples(Math.log10(low) - 1, Math.log10(high), 1);
    const all = decades.flatMap((power) => multiples(1, 9, 1).map((times) => times * 10 ** power));
    return all.filter((value) => value >= low && value <= high);
  }
}

/**
 * The next of 1, 2 or 5 times a power of ten.
 * @param {number} least
 */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((times) => times * power >= least) ?? 10);
}

/**
 * @param {number} low
 * @param {number} high
 * @param {number} step
 */
export function multiples(low, high, step) {
  const first = Math.ceil(low / step - 1e-9);
  const count = clamp(Math.floor(high / step + 1e-9) - first + 1, 0, 500) || 0;
  return Array.from({ length: count }, (_, n) => Number(((first + n) * step).toPrecision(12)));
}
