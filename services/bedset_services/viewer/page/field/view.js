/** The field: its map, its wells, and what the run found. */

import { box } from "../widgets/elements.js";
import { findingsPanel } from "./findings.js";
import { mapPanel } from "./map_panel.js";
import { wellsTable } from "./wells_table.js";

/** @param {import("../main.js").Context} context */
export async function fieldView(context) {
  const [{ map, element }, findings] = await Promise.all([
    mapPanel(context),
    findingsPanel(context.study),
  ]);
  context.signal.throwIfAborted();
  const wells = await wellsTable(context.study, (labels) => {
    map.marked = labels;
    map.surface.redraw();
  });
  return box("view field", element, box("side", wells, findings));
}
