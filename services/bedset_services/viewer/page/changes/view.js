/** What is not yet saved, and what moved between the latest run and one before it. */

import { CallError, call } from "../calls/bridge.js";
import { chosen, linkTo } from "../study/address.js";
import { box, element, link, span } from "../widgets/elements.js";
import { Listing } from "../widgets/listing.js";
import { counted, fixed, signed, words } from "../widgets/numbers.js";
import { unsavedSection } from "./unsaved.js";
import { volumeTiles } from "./volumes.js";

/** @import {Row} from "../calls/tables.js" */

const MOST_ROWS = 500;
const TITLES = new Map([["hydrocarbon_column_m", "Hydrocarbon pore thickness"]]);

/** @param {import("../main.js").Context} context */
export async function changesView(context) {
  const { study } = context;
  const request = { name: study.run, earlier: chosen("since") };
  const compared = await call("StudyService/CompareRuns", request).catch((error) => {
    if (error instanceof CallError && error.parameter === "earlier") return null;
    throw error;
  });
  if (!compared) {
    const none = element(
      "p",
      { className: "muted" },
      "There is no earlier run. Change a parameter or a top, then Save and run.",
    );
    return box("sheet changes", unsavedSection(context), section("What moved", none));
  }
  const [results, earlier] = await Promise.all([study.results(), study.results(compared.earlier)]);
  const [from, to] = [compared.earlier, compared.later].map((run) => run.split("@")[1]);
  /** @type {Row[]} */
  const totals = compared.totals.map((/** @type {Row} */ row) => ({
    ...row,
    change: row.after - row.before,
  }));
  const sums = totals.filter((row) => !row.well).map(sumTile);
  const inputs = new Listing("Inputs that changed", [
    { key: "what", text: "Input" },
    { key: "before", text: `Run ${from}`, show: (row) => row.before || "none" },
    { key: "after", text: `Run ${to}`, show: (row) => row.after || "none" },
  ]);
  return box(
    "sheet changes",
    unsavedSection(context),
    section(
      `What moved from run ${from} to run ${to}`,
      box("tiles", ...volumeTiles(results, earlier)),
      box("tiles", ...sums),
    ),
    section("Because of", inputs.show(compared.inputs).element),
    section(
      "In each well",
      ...wellsListing(
        totals.filter((row) => row.well),
        from,
        to,
      ),
    ),
  );
}

/**
 * @param {string} title
 * @param {Node[]} content
 */
function section(title, ...content) {
  return element("section", {}, element("h2", {}, title), ...content);
}

/** @param {string} quantity */
function titleOf(quantity) {
  return TITLES.get(quantity) ?? words(quantity);
}

/** @param {Row} row */
function sumTile({ quantity, before, after, change }) {
  return box(
    "tile",
    span("muted", `${titleOf(quantity)}, all wells`),
    box("figure", element("output", { name: quantity }, fixed(after, 2)), span("muted", "m")),
    box("change", `${signed(change, 2) || "0.00"}, from ${fixed(before, 2)}`),
  );
}

/**
 * The largest changes of pay come first. What rounds to no change is left out.
 * @param {Row[]} totals
 * @param {string} from
 * @param {string} to
 */
function wellsListing(totals, from, to) {
  const decimals = (/** @type {Row} */ row) => (row.quantity.endsWith("_m") ? 2 : 3);
  const weight = (/** @type {Row} */ row) =>
    Math.abs(row.change || 0) * (row.quantity === "net_pay_m" ? 1000 : 1);
  const moved = totals.filter(
    (row) => Number.isNaN(row.change) || signed(row.change, decimals(row)),
  );
  moved.sort((a, b) => weight(b) - weight(a));
  if (!moved.length)
    return [element("p", { className: "muted" }, "No total of petrophysics moved.")];
  const listing = new Listing("Totals that moved", [
    {
      key: "well",
      text: "Well",
      show: (row) => link(linkTo({ view: "well", well: row.well }), row.well),
    },
    { key: "zone", text: "Zone", show: (row) => row.zone || "Whole well" },
    {
      key: "quantity",
      text: "Total",
      show: (row) => titleOf(row.quantity) + (row.quantity.endsWith("_m") ? " (m)" : ""),
    },
    {
      key: "before",
      text: `Run ${from}`,
      decimals: 2,
      show: (row) => fixed(row.before, decimals(row)),
    },
    {
      key: "after",
      text: `Run ${to}`,
      decimals: 2,
      show: (row) => fixed(row.after, decimals(row)),
    },
    {
      key: "change",
      text: "Change",
      decimals: 2,
      show: (row) => span("change", signed(row.change, decimals(row))),
    },
  ]);
  const rest = moved.length - MOST_ROWS;
  const more =
    rest > 0 ? `There are ${counted(rest, "smaller change")}, which \`bedset compare\` lists.` : "";
  return [
    listing.show(moved.slice(0, MOST_ROWS)).element,
    element("p", { className: "muted" }, more),
  ];
}
