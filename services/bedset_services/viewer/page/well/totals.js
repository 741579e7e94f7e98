/** A well's totals, each beside its change from the study as it is saved. */

import { crossings, picksOf } from "../study/picks.js";
import { box, button, element, fill, span } from "../widgets/elements.js";
import { Listing } from "../widgets/listing.js";
import { fixed, signed } from "../widgets/numbers.js";

/** @import {Row} from "../calls/tables.js" */
/** @import {Interpretation} from "./interpretation.js" */

export const TOTALS = [
  { key: "gross_m", text: "Gross", title: "Gross thickness (m)", decimals: 1 },
  { key: "net_reservoir_m", text: "Net", title: "Net reservoir (m)", decimals: 1 },
  { key: "net_pay_m", text: "Pay", title: "Net pay (m)", decimals: 1 },
  { key: "porosity", text: "φ", title: "Porosity of net reservoir", decimals: 3 },
  { key: "water_saturation", text: "Sw", title: "Water saturation of net reservoir", decimals: 2 },
  {
    key: "hydrocarbon_column_m",
    text: "HCPT",
    title: "Hydrocarbon pore thickness of net reservoir (m)",
    decimals: 2,
  },
];
const HEADLINES = {
  net_reservoir_m: "Net reservoir",
  net_pay_m: "Net pay",
  hydrocarbon_column_m: "HC pore thickness",
};

/** @param {Interpretation} model */
export function headlines(model) {
  const [tiles, messages] = [box("tiles"), box("messages")];
  model.addEventListener("change", () => {
    const [now, saved] = [model.totals.at(-1), model.savedTotals?.at(-1)];
    const shown = Object.entries(HEADLINES).map(([key, title]) => {
      const figure = element("output", { name: key }, fixed(now?.[key], 2));
      const change = box("change", signed(now?.[key] - saved?.[key], 2));
      return box("tile", span("muted", title), box("figure", figure, span("muted", "m")), change);
    });
    fill(tiles, ...(model.isInterpreted ? shown : []));
    tiles.classList.toggle("outdated", model.refusal !== null);
    const crossed = crossings(picksOf(model.well, model.edits));
    const warnings = [...crossed, ...(model.isInterpreted ? model.warnings : [])];
    fill(
      messages,
      !model.isInterpreted &&
        element("p", {}, "This study has no [petrophysics] table. Setting a parameter adds it."),
      model.refusal && element("p", { role: "alert", className: "refusal" }, model.refusal.message),
      ...warnings.map((text) => element("p", { className: "warning" }, text)),
    );
  });
  return box("", tiles, messages);
}

/**
 * @param {Interpretation} model
 * @param {(zone: Row) => void} onChoice
 */
export function zoneTotals(model, onChoice) {
  /**
   * @param {Row} row
   * @param {{key: string, decimals: number}} total
   */
  function withChange(row, { key, decimals }) {
    const saved = model.savedTotals?.find((one) => one.zone === row.zone);
    return span(
      "",
      fixed(row[key], decimals),
      box("change", signed(row[key] - saved?.[key], decimals)),
    );
  }
  const named = (/** @type {Row} */ row) =>
    button(row.zone === "all" ? "Whole well" : row.zone, () => onChoice(row), {
      className: "link",
      title: row.zone,
    });
  const listing = new Listing("Totals by zone", [
    { key: "zone", text: "Zone", show: named },
    ...TOTALS.map((total) => ({
      ...total,
      show: (/** @type {Row} */ row) => withChange(row, total),
    })),
  ]);
  model.addEventListener("change", () => listing.show(model.isInterpreted ? model.totals : []));
  return box("scroll zone-totals", listing.element);
}
