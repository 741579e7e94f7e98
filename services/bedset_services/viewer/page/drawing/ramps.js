/** Colours for values. */

import { box, span } from "../widgets/elements.js";
import { brief } from "../widgets/numbers.js";
import { clamp } from "./arrays.js";

export const VIRIDIS = ["#440154", "#3b528b", "#21918c", "#5ec962", "#fde725"];
export const DEPTHS = ["#fdf3b0", "#a8db8a", "#4fb6a5", "#4a90bf", "#5a66ab"];
export const AMOUNTS = ["#f7fbe9", "#c4e6a4", "#6cc08b", "#379c96", "#2f6fa3"];
export const GREYS = ["#ffffff", "#111111"];
export const POLARITY = ["#b2182b", "#f7f7f7", "#1a3f78"];

const SHADES = 128;

export class Ramp {
  /**
   * @param {string[]} stops
   * @param {number} low
   * @param {number} high
   */
  constructor(stops, low, high) {
    this.stops = stops;
    this.low = low;
    this.high = high > low ? high : low + 1;
    this.shades = Array.from({ length: SHADES }, (_, shade) => blend(stops, shade / (SHADES - 1)));
    this.names = this.shades.map((channels) => `rgb(${channels})`);
  }

  /** @param {number} value */
  shade(value) {
    return Math.round(clamp((value - this.low) / (this.high - this.low), 0, 1) * (SHADES - 1));
  }

  /** @param {number} value */
  colour(value) {
    return this.names[this.shade(value)] ?? "#c5ccd3";
  }

  /** @param {string} title */
  legend(title) {
    const bar = span("ramp");
    bar.style.background = `linear-gradient(to right, ${this.stops})`;
    return box("key", span("", title), brief(this.low), bar, brief(this.high));
  }
}

/**
 * @param {string[]} stops
 * @param {number} share
 */
function blend(stops, share) {
  const place = Math.min(Math.floor(share * (stops.length - 1)), stops.length - 2);
  const beyond = share * (stops.length - 1) - place;
  return [1, 3, 5].map((at) => {
    const [from, to] = [place, place + 1].map((n) =>
      Number.parseInt(stops[n].slice(at, at + 2), 16),
    );
    return Math.round(from + beyond * (to - from));
  });
}
