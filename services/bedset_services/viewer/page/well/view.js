/** A well: its logs, and beside them its parameters, cross-plots and totals. */

import { crossplotPanel } from "../crossplots/panel.js";
import { parametersPanel } from "../parameters/panel.js";
import { changed, chosen, chosenNumber, go, linkTo, note, noteSoon } from "../study/address.js";
import { faciesColour, zoneColour } from "../study/conventions.js";
import {
  box,
  button,
  isTyping,
  link,
  named,
  offer,
  segments,
  select,
  span,
} from "../widgets/elements.js";
import { curveChooser } from "./curve_chooser.js";
import { Depths } from "./depths.js";
import { Interpretation } from "./interpretation.js";
import { LogPlot } from "./log_plot.js";
import { headlines, zoneTotals } from "./totals.js";

/** @import {Context} from "../main.js" */

const HINT = "Scroll to move, Ctrl+scroll to zoom";

/** @param {Context} context */
export async function wellView(context) {
  const { study, signal } = context;
  const well = await study.readWell(chosen("well") || (await firstWell(study)));
  signal.throwIfAborted();
  note({ well: well.label });
  const model = new Interpretation(context, well);
  Object.values(model.curve("facies")?.names ?? {})
    .sort()
    .forEach(faciesColour);
  for (const zone of model.zones) zoneColour(zone.name);
  const depths = new Depths(well, chosen("depth") === "tvdss");
  if (chosenNumber("from") < chosenNumber("to"))
    depths.show(chosenNumber("from"), chosenNumber("to"));
  depths.addEventListener("move", () => {
    noteSoon({ from: depths.axis.first.toFixed(2), to: depths.axis.last.toFixed(2) });
  });
  const plot = new LogPlot(model, depths, signal);
  addEventListener("keydown", (event) => onKey(event, depths), { signal });

  const foot = box("foot", plot.readout, plot.legend);
  const side = sidePanel(model, depths, signal);
  const view = box(
    "view well",
    box("column grow", toolbar(context, model, plot), plot.element, foot),
    side,
  );
  model.addEventListener("busy", () => view.setAttribute("aria-busy", "true"));
  model.addEventListener("change", () => view.removeAttribute("aria-busy"));
  model.refresh();
  return view;
}

/**
 * One with core, if there is one.
 * @param {Context["study"]} study
 */
export async function firstWell(study) {
  const wells = await study.wellheads();
  return (wells.find((well) => well.parts.includes("core")) ?? wells[0]).label;
}

/**
 * @param {Context} context
 * @param {Interpretation} model
 * @param {LogPlot} plot
 */
function toolbar({ study, fail }, model, plot) {
  const [{ label }, { depths }] = [model.well, plot];
  const open = (/** @type {string} */ well) => go(changed({ well, from: "", to: "" }));
  const wells = select("Well", named([label]), label, open);
  study.wellheads().then((all) => offer(wells, named(all.map((one) => one.label)), label), fail);
  const step = (/** @type {number} */ by) => () =>
    open(wells.options[(wells.selectedIndex + by + wells.length) % wells.length].value);
  const measures = segments({ md: "MD", tvdss: "TVDSS" }, chosen("depth") || "md", (depth) => {
    note({ depth });
    depths.measure(depth === "tvdss");
    plot.lay();
  });
  return box(
    "toolbar",
    box(
      "segments",
      button("‹", step(-1), { ariaLabel: "Previous well" }),
      wells,
      button("›", step(1), { ariaLabel: "Next well" }),
    ),
    measures,
    box(
      "segments",
      button("−", () => depths.zoom(2), { ariaLabel: "Zoom out" }),
      button("+", () => depths.zoom(0.5), { ariaLabel: "Zoom in" }),
      button("Whole hole", () => depths.show(...depths.limits)),
    ),
    curveChooser(model, () => plot.lay()),
    link(linkTo({ view: "correlation", well: label }), "Correlate"),
    span("muted hint", HINT),
  );
}

/**
 * @param {Interpretation} model
 * @param {Depths} depths
 * @param {AbortSignal} signal
 */
function sidePanel(model, depths, signal) {
  const { place, list } = parametersPanel(model, signal);
  const panels = {
    parameters: list,
    crossplot: crossplotPanel(model, depths, signal),
    zones: zoneTotals(model, (zone) => {
      const [top, base] = [depths.at(zone.top_md_m), depths.at(zone.base_md_m)];
      depths.show(top - (base - top) / 10, base + (base - top) / 10);
    }),
  };
  const show = (/** @type {string} */ name) => {
    for (const [own, panel] of Object.entries(panels)) panel.hidden = own !== name;
  };
  const titles = { parameters: "Parameters", crossplot: "Cross-plot", zones: "Zones" };
  const first = Object.hasOwn(panels, chosen("panel")) ? chosen("panel") : "parameters";
  const tabs = segments(titles, first, (panel) => {
    note({ panel });
    show(panel);
  });
  tabs.className = "tabs";
  show(first);
  return box("side", headlines(model), place, tabs, ...Object.values(panels));
}

/**
 * @param {KeyboardEvent} event
 * @param {Depths} depths
 */
function onKey(event, depths) {
  const page = depths.axis.end;
  const pixels = { ArrowUp: page / 10, ArrowDown: -page / 10, PageUp: page, PageDown: -page }[
    event.key
  ];
  const factor = { "+": 0.5, "=": 0.5, "-": 2 }[event.key];
  if (isTyping(event) || event.ctrlKey || event.metaKey || !(pixels || factor)) return;
  event.preventDefault();
  if (pixels) depths.pan(pixels);
  if (factor) depths.zoom(factor);
}
