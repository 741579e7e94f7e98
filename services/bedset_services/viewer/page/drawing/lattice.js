/** Values on a regular mesh, as an image and as contours. */

import { element } from "../widgets/elements.js";

/** @import {Axis} from "./axis.js" */
/** @import {Ramp} from "./ramps.js" */
/** @import {Pen} from "./surface.js" */

/**
 * @typedef {number[]} Placing How X and Y grow with the column, how with the row, and then the
 *   X and Y of the first node.
 */

export class Lattice {
  /**
   * @param {Float64Array | Float32Array} values Row after row; NaN where there is none.
   * @param {number} columns
   * @param {Placing} placing
   */
  constructor(values, columns, placing) {
    this.values = values;
    this.columns = columns;
    this.rows = values.length / columns;
    this.placing = placing;
  }

  /**
   * @param {number} column
   * @param {number} row
   */
  position(column, row) {
    const [a, b, c, d, x, y] = this.placing;
    return [x + a * column + c * row, y + b * column + d * row];
  }

  corners() {
    const [right, top] = [this.columns - 1, this.rows - 1];
    return [0, 1, 3, 2].map((corner) => this.position(right * (corner & 1), top * (corner >> 1)));
  }

  /**
   * The nearest node, by its place among the values; -1 off the mesh.
   * @param {number} x
   * @param {number} y
   */
  nodeAt(x, y) {
    const [a, b, c, d, startX, startY] = this.placing;
    const column = Math.round((d * (x - startX) - c * (y - startY)) / (a * d - b * c));
    const row = Math.round((a * (y - startY) - b * (x - startX)) / (a * d - b * c));
    const isOn = column >= 0 && row >= 0 && column < this.columns && row < this.rows;
    return isOn ? row * this.columns + column : -1;
  }

  /**
   * What paints it in a ramp's colours.
   * @param {Ramp} ramp
   * @returns {(pen: Pen, x: Axis, y: Axis) => void}
   */
  image(ramp) {
    const pixels = new ImageData(this.columns, this.rows);
    this.values.forEach((value, node) => {
      if (Number.isNaN(value)) return;
      pixels.data.set(ramp.shades[ramp.shade(value)], 4 * node);
      pixels.data[4 * node + 3] = 255;
    });
    const canvas = element("canvas", { width: this.columns, height: this.rows });
    canvas.getContext("2d")?.putImageData(pixels, 0, 0);
    return (pen, x, y) => {
      const [a, b, c, d, startX, startY] = this.placing;
      const [east, north] = [x.pixel(1) - x.pixel(0), y.pixel(1) - y.pixel(0)];
      pen.save();
      pen.transform(a * east, b * north, c * east, d * north, x.pixel(startX), y.pixel(startY));
      pen.drawImage(canvas, -0.5, -0.5);
      pen.restore();
    };
  }

  /**
   * One contour by marching squares, as the points of a line that breaks after every second.
   * @param {number} level
   */
  contour(level) {
    const { values, columns } = this;
    const pieces = [];
    for (let node = 0; node < values.length - columns - 1; node++) {
      const [a, b] = [values[node] - level, values[node + 1] - level];
      const [c, d] = [values[node + columns + 1] - level, values[node + columns] - level];
      const isOneSide = a < 0 === b < 0 && b < 0 === c < 0 && c < 0 === d < 0;
      if (isOneSide || Number.isNaN(a + b + c + d) || (node + 1) % columns === 0) continue;
      const [column, row] = [node % columns, Math.floor(node / columns)];
      const ends = [
        a < 0 !== b < 0 && this.position(column + a / (a - b), row),
        b < 0 !== c < 0 && this.position(column + 1, row + b / (b - c)),
        d < 0 !== c < 0 && this.position(column + d / (d - c), row + 1),
        a < 0 !== d < 0 && this.position(column, row + a / (a - d)),
      ].filter((end) => end !== false);
      pieces.push(ends[0], ends[1], [NaN, NaN]);
      if (ends.length === 4) pieces.push(ends[2], ends[3], [NaN, NaN]);
    }
    return pieces;
  }
}
