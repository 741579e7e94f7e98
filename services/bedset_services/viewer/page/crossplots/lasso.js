/**
 * Whether a point is inside a closed line: it is, if a ray from it crosses the line an odd
 * number of times.
 * @param {number[][]} corners
 * @param {number} x
 * @param {number} y
 */
export function isInside(corners, x, y) {
  let isIn = false;
  for (let at = 0, before = corners.length - 1; at < corners.length; before = at++) {
    const [from, to] = [corners[before], corners[at]];
    if (from[1] > y === to[1] > y) continue;
    if (x < from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1])) isIn = !isIn;
  }
  return isIn;
}
