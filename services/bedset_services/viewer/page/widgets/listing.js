/** A table that sorts by any heading. */

import { button, element, fill } from "./elements.js";
import { fixed } from "./numbers.js";

/** @import {Row} from "../calls/tables.js" */

/**
 * @typedef {object} Heading
 * @property {string} key
 * @property {string} text
 * @property {string} [title]
 * @property {number} [decimals] Given for a column of numbers.
 * @property {(row: Row) => import("./elements.js").Child} [show]
 */

const COLLATOR = new Intl.Collator("en", { numeric: true });

export class Listing {
  /**
   * @param {string} ariaLabel
   * @param {Heading[]} headings
   * @param {(line: HTMLTableRowElement, row: Row) => void} [decorate]
   */
  constructor(ariaLabel, headings, decorate) {
    this.headings = headings;
    this.decorate = decorate;
    /** @type {Row[]} */
    this.rows = [];
    this.order = { key: "", sign: 1 };
    this.cells = headings.map((heading) =>
      element(
        "th",
        { className: alignment(heading), title: heading.title ?? "" },
        button(heading.text, () => this.sortBy(heading)),
      ),
    );
    this.body = element("tbody");
    const head = element("thead", {}, element("tr", {}, ...this.cells));
    this.element = element("table", { ariaLabel }, head, this.body);
  }

  /** @param {Row[]} rows */
  show(rows) {
    const { key, sign } = this.order;
    this.rows = rows;
    const sorted = key ? rows.toSorted((a, b) => compared(a[key], b[key], sign)) : rows;
    fill(this.body, ...sorted.map((row) => this.line(row)));
    return this;
  }

  /** @param {Heading} heading */
  sortBy(heading) {
    const first = heading.decimals === undefined ? 1 : -1;
    const sign = this.order.key === heading.key ? -this.order.sign : first;
    this.order = { key: heading.key, sign };
    for (const [place, cell] of this.cells.entries()) {
      const way = sign > 0 ? "ascending" : "descending";
      cell.ariaSort = this.headings[place] === heading ? way : null;
    }
    this.show(this.rows);
  }

  /** @param {Row} row */
  line(row) {
    const cells = this.headings.map((heading) => {
      const { key, decimals, show } = heading;
      const plain = decimals === undefined ? String(row[key] ?? "") : fixed(row[key], decimals);
      return element("td", { className: alignment(heading) }, show ? show(row) : plain);
    });
    const line = element("tr", {}, ...cells);
    this.decorate?.(line, row);
    return line;
  }
}

/** @param {Heading} heading */
function alignment(heading) {
  return heading.decimals === undefined ? "" : "number";
}

/**
 * What is missing comes last, whichever way the rest runs.
 * @param {any} a
 * @param {any} b
 * @param {number} sign
 */
function compared(a, b, sign) {
  if (typeof a === "string") return sign * COLLATOR.compare(a, b);
  const known = Number(Number.isFinite(b)) - Number(Number.isFinite(a));
  return known || sign * (a - b) || 0;
}
