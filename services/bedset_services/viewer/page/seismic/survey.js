/** A volume's traces on the ground, and the cuts that are read from it. */

import { stream } from "../calls/bridge.js";
import { joined, Table } from "../calls/tables.js";
import { extent } from "../drawing/arrays.js";
import { Lattice } from "../drawing/lattice.js";

/** @typedef {"inline" | "crossline" | "level" | "line"} Way */

export class Survey {
  /**
   * @param {any} about The volume's attributes.
   * @param {Table} traces
   */
  constructor(about, traces) {
    /** @type {boolean} */
    this.isLine = about.is_line;
    this.isTime = about.axis === "time";
    this.unit = this.isTime ? "ms" : "m";
    this.traces = traces;
    const distinct = (/** @type {string} */ key) =>
      [...new Set(traces.numbers(key))].sort((a, b) => a - b);
    /** The numbers at which it can be cut, each way. */
    this.numbers = {
      inline: distinct("inline"),
      crossline: distinct("crossline"),
      level: Array.from({ length: about.samples }, (_, sample) =>
        Number((about.first + sample * about.step).toFixed(6)),
      ),
      line: [0],
    };
    this.middle = this.numbers.level[about.samples >> 1];
    /** @type {number} */
    this.step = about.step;
    this.across = steps(this.numbers.crossline);
    this.up = steps(this.numbers.inline);
    this.placing = this.isLine ? [] : this.fitted();
  }

  /**
   * A section, with a column a trace; or a slice, placed on the ground.
   * @param {string} volume
   * @param {Way} way
   * @param {number} number
   * @param {boolean} isZeroBlank A prediction is zero where it was not made.
   */
  async cut(volume, way, number, isZeroBlank) {
    const chunks = await stream("CatalogService/ReadSlice", {
      name: volume,
      ...(way !== "line" && { [way]: number }),
    });
    const positions = new Table(chunks.map((chunk) => chunk.positions));
    const read = new Float32Array(joined(chunks.map((chunk) => chunk.values)));
    const values = isZeroBlank ? withBlanks(read, read.length / positions.length) : read;
    if (way === "level") return { positions, lattice: this.onMesh(positions, values) };
    const numbers = this.alongSection(way, positions);
    const { first, step, count } = steps([...numbers]);
    const samples = this.numbers.level.length;
    const nodes = new Float32Array(count * samples).fill(NaN);
    numbers.forEach((own, trace) => {
      const column = Math.round((own - first) / step);
      for (let row = 0; row < samples; row++)
        nodes[row * count + column] = values[trace * samples + row];
    });
    return {
      positions,
      lattice: new Lattice(nodes, count, [step, 0, 0, this.step, first, this.numbers.level[0]]),
    };
  }

  /**
   * What numbers a section's traces: the other way's lines, or on a 2D line their order.
   * @param {Way} way
   * @param {Table} positions
   */
  alongSection(way, positions) {
    if (way === "line")
      return Float64Array.from({ length: positions.length }, (_, trace) => trace + 1);
    return positions.numbers(way === "inline" ? "crossline" : "inline");
  }

  /**
   * @param {Table} positions
   * @param {ArrayLike<number>} values One a trace.
   */
  onMesh(positions, values) {
    const { across, up } = this;
    const [inlines, crosslines] = [positions.numbers("inline"), positions.numbers("crossline")];
    const nodes = new Float32Array(across.count * up.count).fill(NaN);
    inlines.forEach((inline, trace) => {
      const [row, column] = [
        (inline - up.first) / up.step,
        (crosslines[trace] - across.first) / across.step,
      ];
      nodes[Math.round(row) * across.count + Math.round(column)] = values[trace];
    });
    return new Lattice(nodes, across.count, this.placing);
  }

  /** The mesh through three traces that lie far apart; with no positions, the lines' own numbers. */
  fitted() {
    const { traces, across, up } = this;
    const column = traces.numbers("crossline").map((one) => (one - across.first) / across.step);
    const row = traces.numbers("inline").map((one) => (one - up.first) / up.step);
    const [u, v] = [column.map((one) => one - column[0]), row.map((one) => one - row[0])];
    const greatest = (/** @type {Float64Array} */ scores) => scores.indexOf(extent(scores)[1]);
    const p = greatest(u.map((one, trace) => Math.hypot(one, v[trace])));
    const q = greatest(u.map((one, trace) => Math.abs(one * v[p] - v[trace] * u[p])));
    const area = u[p] * v[q] - u[q] * v[p];
    const [[a, c, x], [b, d, y]] = ["x_m", "y_m"].map((key) => {
      const at = traces.numbers(key);
      const byColumn = ((at[p] - at[0]) * v[q] - (at[q] - at[0]) * v[p]) / area;
      const byRow = ((at[q] - at[0]) * u[p] - (at[p] - at[0]) * u[q]) / area;
      return [byColumn, byRow, at[0] - byColumn * column[0] - byRow * row[0]];
    });
    return a * d - b * c
      ? [a, b, c, d, x, y]
      : [across.step, 0, 0, up.step, across.first, up.first];
  }
}

/**
 * The zeros at the ends of each trace become NaN. In a slice all do, if they are many.
 * @param {Float32Array} values
 * @param {number} samples In a trace.
 */
function withBlanks(values, samples) {
  if (samples === 1) {
    const zeros = values.reduce((count, value) => count + Number(value === 0), 0);
    return zeros > values.length / 5 ? values.map((value) => value || NaN) : values;
  }
  for (let start = 0; start < values.length; start += samples) {
    const trace = values.subarray(start, start + samples);
    const [first, last] = [trace.findIndex(Boolean), trace.findLastIndex(Boolean)];
    trace.fill(NaN, 0, Math.max(first, 0)).fill(NaN, last + 1);
  }
  return values;
}

/**
 * The even steps on which rising numbers lie.
 * @param {number[]} numbers
 */
function steps(numbers) {
  const [step] = extent(
    numbers
      .slice(1)
      .map((own, place) => own - numbers[place])
      .filter(Boolean),
  );
  const count = Math.round((numbers[numbers.length - 1] - numbers[0]) / (step || 1)) + 1;
  return { first: numbers[0], step: step || 1, count };
}

/**
 * The trace nearest a place, and how far off it is.
 * @param {Table} positions
 * @param {number} x
 * @param {number} y
 */
export function nearestTrace(positions, x, y) {
  const [east, north] = [positions.numbers("x_m"), positions.numbers("y_m")];
  let [trace, least] = [0, Infinity];
  for (let other = 0; other < east.length; other++) {
    const squared = (east[other] - x) ** 2 + (north[other] - y) ** 2;
    if (squared < least) [trace, least] = [other, squared];
  }
  return { trace, distance: Math.sqrt(least) };
}
