/** The contracts' Rows as columns. */

/** @typedef {{name: string, numbers: ArrayBuffer | string, texts: string[]}} Column */
/** @typedef {{columns: Column[]}} Rows */
/** @typedef {Record<string, any>} Row */

export class Table {
  /** @param {(Rows | undefined)[]} chunks */
  constructor(chunks) {
    const present = chunks.filter((chunk) => chunk !== undefined);
    /** @type {Map<string, Float64Array | string[]>} */
    this.columns = new Map();
    present[0]?.columns.forEach(({ name, texts }, place) => {
      const parts = present.map((chunk) => chunk.columns[place]);
      const whole = texts.length
        ? parts.flatMap((part) => part.texts)
        : new Float64Array(joined(parts.map((part) => part.numbers)));
      this.columns.set(name, whole);
    });
    this.length = [...this.columns.values()][0]?.length ?? 0;
  }

  /**
   * A column of numbers; none if there is no such column.
   * @param {string} name
   */
  find(name) {
    const column = this.columns.get(name);
    return column instanceof Float64Array ? column : undefined;
  }

  /** @param {string} name */
  numbers(name) {
    return this.find(name) ?? new Float64Array(this.length).fill(NaN);
  }

  /** @returns {Row[]} */
  rows() {
    const columns = [...this.columns];
    return Array.from({ length: this.length }, (_, row) =>
      Object.fromEntries(columns.map(([name, values]) => [name, values[row]])),
    );
  }
}

/**
 * Fields of bytes, end to end. An empty one comes as an empty string.
 * @param {(ArrayBuffer | string)[]} parts
 */
export function joined(parts) {
  const buffers = parts.filter((part) => typeof part !== "string");
  if (buffers.length === 1) return buffers[0];
  const whole = new Uint8Array(buffers.reduce((sum, part) => sum + part.byteLength, 0));
  let filled = 0;
  for (const part of buffers) {
    whole.set(new Uint8Array(part), filled);
    filled += part.byteLength;
  }
  return whole.buffer;
}
