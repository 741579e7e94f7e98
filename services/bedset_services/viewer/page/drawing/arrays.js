/** Searching and summing up arrays of numbers, in which NaN is a missing value. */

/** @typedef {Float64Array | Float32Array | number[]} Numbers */

/**
 * The first place whose value is at least this; the length, if none is.
 * @param {Numbers} rising
 * @param {number} value
 */
export function firstAtLeast(rising, value) {
  let [low, high] = [0, rising.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rising[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * @param {Numbers} rising
 * @param {number} value
 */
export function nearest(rising, value) {
  const after = Math.min(firstAtLeast(rising, value), rising.length - 1);
  return after > 0 && value - rising[after - 1] < rising[after] - value ? after - 1 : after;
}

/**
 * On straight lines between points, which run on past the ends.
 * @param {Numbers} rising
 * @param {Numbers} values
 * @param {number} at
 */
export function interpolate(rising, values, at) {
  const after = clamp(firstAtLeast(rising, at), 1, rising.length - 1);
  const span = rising[after] - rising[after - 1];
  const share = span ? (at - rising[after - 1]) / span : 0;
  return values[after - 1] + share * (values[after] - values[after - 1]);
}

/** @param {Float64Array} values */
export function runningMost(values) {
  let most = -Infinity;
  return values.map((value) => {
    if (!Number.isNaN(value)) most = Math.max(most, value);
    return most;
  });
}

/**
 * Of at most some 20,000 of the values, evenly spaced. NaN if none is known.
 * @param {Numbers} values
 * @param {number[]} percents
 */
export function percentiles(values, percents) {
  const known = [];
  const stride = Math.ceil(values.length / 20000) | 1;
  for (let row = 0; row < values.length; row += stride) {
    if (Number.isFinite(values[row])) known.push(values[row]);
  }
  const sorted = Float64Array.from(known).sort();
  return percents.map(
    (percent) => sorted[Math.round((percent / 100) * (sorted.length - 1))] ?? NaN,
  );
}

/**
 * The least and the greatest; NaN if none is known.
 * @param {Numbers} values
 * @returns {[number, number]}
 */
export function extent(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return low <= high ? [low, high] : [NaN, NaN];
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}
