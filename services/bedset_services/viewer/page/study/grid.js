/** A map's nodes, X varying fastest. */

export class Grid {
  /** @param {import("../calls/tables.js").Table} table */
  constructor(table) {
    const [x, y] = [table.numbers("x_m"), table.numbers("y_m")];
    const nextRow = y.findIndex((one) => one !== y[0]);
    this.table = table;
    this.columns = nextRow < 0 ? table.length : nextRow;
    this.rows = table.length / this.columns;
    this.x = x[0];
    this.y = y[0];
    this.stepX = x[1] - x[0] || 1;
    this.stepY = y[this.columns] - y[0] || 1;
    this.layers = [...table.columns.keys()].filter((name) => name !== "x_m" && name !== "y_m");
  }

  /** @returns {import("../drawing/lattice.js").Placing} */
  get placing() {
    return [this.stepX, 0, 0, this.stepY, this.x, this.y];
  }

  /**
   * A layer between its nodes; NaN off the map.
   * @param {Float64Array} values
   * @param {number} x
   * @param {number} y
   */
  at(values, x, y) {
    const [across, up] = [(x - this.x) / this.stepX, (y - this.y) / this.stepY];
    if (!(across >= 0 && up >= 0 && across <= this.columns - 1 && up <= this.rows - 1)) return NaN;
    const column = Math.min(Math.floor(across), this.columns - 2);
    const row = Math.min(Math.floor(up), this.rows - 2);
    const [east, north, node] = [across - column, up - row, row * this.columns + column];
    const along = (/** @type {number} */ at) => values[at] * (1 - east) + values[at + 1] * east;
    return along(node) * (1 - north) + along(node + this.columns) * north;
  }
}
