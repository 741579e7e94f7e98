/** Correlation: a panel of wells picked on the map, and the queue of doubtful picks. */

import { latestOnly } from "../calls/latest.js";
import { extent } from "../drawing/arrays.js";
import { WellMap } from "../drawing/map.js";
import { ACCENT, inPixels, MUTED, stroke } from "../drawing/pens.js";
import { allChosen, chosen, chosenNumber, note, noteSoon } from "../study/address.js";
import { conventions } from "../study/conventions.js";
import { findCurve } from "../study/well.js";
import {
  box,
  button,
  element,
  labelled,
  named,
  offer,
  select,
  tellValues,
} from "../widgets/elements.js";
import { words } from "../widgets/numbers.js";
import { Column } from "./columns.js";
import { withNeighbours } from "./neighbours.js";
import { Panel } from "./panel.js";
import { pickBar } from "./pick_bar.js";
import { doubtOf, Queue } from "./queue.js";

/** @import {Context} from "../main.js" */
/** @import {Choice} from "./panel.js" */

const USUAL_LOGS = ["gamma_ray", "deep_resistivity"];
const LEAST_AROUND_M = 30;

/** @param {Context} context */
export async function correlationView(context) {
  const { study, signal } = context;
  const [wells, picks] = await Promise.all([study.wellheads(), study.rows("correlation")]);
  signal.throwIfAborted();
  const view = new Correlation(context, wells, picks);
  await view.open();
  return view.element;
}

class Correlation {
  /**
   * @param {Context} context
   * @param {import("../study/study.js").Wellhead[]} wells
   * @param {import("../calls/tables.js").Row[]} picks
   */
  constructor({ study, edits, signal, fail }, wells, picks) {
    this.study = study;
    this.wells = wells;
    this.fail = fail;
    this.signal = signal;
    this.labels = allChosen("wells");
    this.logs = USUAL_LOGS.map((usual, place) => allChosen("logs")[place] ?? usual);
    this.panel = new Panel(edits, signal);
    this.map = new WellMap(wells, signal);
    this.queue = new Queue(picks, edits, (pick) => this.review(pick));
    const next = () => this.review(this.queue.next());
    this.bar = pickBar(this.panel, this.queue.picks.length ? next : null, signal);
    this.flat = select("Flatten on", [], "", (top) => this.flatten(top));
    this.load = latestOnly(() => this.readWells());
    this.element = this.lay();
    this.panel.onChoice = (choice) => this.choose(choice);
    this.panel.onMove = () =>
      noteSoon({ from: this.panel.axis.first.toFixed(2), to: this.panel.axis.last.toFixed(2) });
    edits.addEventListener("change", () => this.choose(this.panel.choice), { signal });
  }

  /** What the address names; or else the most doubtful pick, among its neighbours. */
  async open() {
    const [from, to, isNamed] = [chosenNumber("from"), chosenNumber("to"), this.labels.length > 0];
    const doubtful = this.queue.picks.find(
      (pick) => !chosen("well") || pick.label === chosen("well"),
    );
    const well = chosen("well") || (isNamed ? "" : (doubtful?.label ?? ""));
    const top = chosen("top") || (isNamed ? "" : (doubtful?.top ?? ""));
    if (!isNamed) this.labels = withNeighbours(this.wells, well);
    this.panel.flatOn = chosen("flat");
    await this.load();
    this.signal.throwIfAborted();
    this.choose({ well, top });
    if (from < to) this.panel.show(from, to);
    else this.fit();
  }

  lay() {
    const { map, panel, queue } = this;
    const families = conventions.logged
      .concat(conventions.computed)
      .flat()
      .map((scale) => scale.family);
    const options = families.map((family) => [family, words(family)]);
    const logs = this.logs.map((family, place) =>
      select(`Log ${place + 1}`, options, family, (own) => {
        this.logs[place] = own;
        note({ logs: this.logs });
        this.load().catch(this.fail);
      }),
    );
    map.element.classList.add("inset");
    map.names = map.wells.length <= 30 ? "marked" : "none";
    map.colourOf = (well) => (well.parts.includes("tops") ? MUTED : "#fff");
    map.onClick = (well) => well && this.toggle(well.label);
    map.beneath = (pen, x, y) => {
      const line = this.labels.flatMap((label) => map.wells.filter((well) => well.label === label));
      const points = line.map((well) => [well.x, well.y]);
      stroke(pen, inPixels(points, x, y), ACCENT, { width: 1.5 });
    };
    const readout = box("readout");
    panel.surface.onHover((at) => {
      const { column, pick, md = NaN } = at ? panel.under(at) : {};
      panel.surface.canvas.style.cursor =
        column && panel.adding ? "copy" : pick ? "row-resize" : "";
      const depths = [`MD ${md.toFixed(2)} m`, `TVDSS ${column?.depths.at(md).toFixed(2)} m`];
      tellValues(readout, column ? [column.well.label, ...depths, pick?.name] : []);
    });
    const add = select(
      "Add or drop a well",
      [["", "Add or drop…"], ...named(this.wells.map((well) => well.label))],
      "",
      (label) => {
        add.value = "";
        this.toggle(label);
      },
    );
    const toolbar = box(
      "toolbar",
      labelled("Flatten on", this.flat),
      labelled("Logs", ...logs),
      button("Fit", () => this.fit()),
      labelled(
        "Wells",
        add,
        button("Clear", () => this.setWells([])),
      ),
    );
    const key = box(
      "legend",
      "Solid: given. Dashed: carried, with a bar for its doubt. Orange: edited.",
    );
    const title = queue.picks.length ? "Most uncertain first" : "No top was carried";
    return box(
      "view correlation",
      box(
        "column grow",
        toolbar,
        this.bar.element,
        panel.surface.element,
        box("foot", readout, key),
      ),
      box("side", map.element, element("h3", {}, title), queue.picks.length > 0 && queue.element),
    );
  }

  async readWells() {
    const { panel, map, logs } = this;
    const wells = await Promise.all(this.labels.map((label) => this.study.well(label, logs)));
    if (this.signal.aborted) return;
    const present = logs.filter((family) => wells.some((well) => findCurve(well.curves, family)));
    panel.columns = wells.map((well) => new Column(well, present));
    panel.hang();
    note({ wells: this.labels });
    map.marked = this.labels;
    map.surface.redraw();
    this.choose(panel.choice);
  }

  /** @param {string[]} labels */
  async setWells(labels) {
    const wasEmpty = !this.labels.length;
    this.labels = labels;
    await this.load().catch(this.fail);
    if (wasEmpty) this.fit();
  }

  /** @param {string} label */
  toggle(label) {
    const others = this.labels.filter((one) => one !== label);
    this.setWells(others.length < this.labels.length ? others : [...others, label]);
  }

  /** @param {Choice} choice */
  choose(choice) {
    const { panel } = this;
    if (choice !== panel.choice) note({ well: choice.well, top: choice.top });
    panel.choice = choice;
    const queued = this.queue.find(choice);
    panel.suggestion = queued?.contradicted ? queued.blind_md_m : NaN;
    const tops = panel.columns.flatMap((column) => column.picks.map((pick) => pick.name));
    offer(
      this.flat,
      [["", "Sea level"], ...named([...tops, panel.flatOn].filter(Boolean))],
      panel.flatOn,
    );
    panel.surface.redraw();
    this.queue.show(choice);
    this.bar.update();
  }

  /** @param {string} top */
  flatten(top) {
    const { axis, columns } = this.panel;
    const before = columns[0]?.datum;
    note({ flat: top });
    this.panel.flatOn = top;
    this.panel.hang();
    const shift = columns[0]?.datum - before;
    this.panel.show(axis.first - shift, axis.last - shift);
  }

  /** Shows every top that lies in a log, or the whole of the logs if none does. */
  fit() {
    const { panel } = this;
    const [shallowest, deepest] = panel.limits;
    const tops = panel.columns.flatMap((one) => one.picks.map((pick) => one.hung(pick.md_m)));
    const [top, base] = extent(tops.filter((depth) => depth >= shallowest && depth <= deepest));
    const around = Math.max((base - top) / 12, LEAST_AROUND_M / 2);
    if (Number.isNaN(top)) panel.show(shallowest, deepest);
    else panel.show(top - around, base + around);
  }

  /**
   * Shows a pick among its neighbours, hung on that top.
   * @param {import("../calls/tables.js").Row | undefined} pick
   */
  async review(pick) {
    if (!pick) return;
    this.choose({ well: pick.label, top: pick.top });
    if (!this.labels.includes(pick.label))
      await this.setWells(withNeighbours(this.wells, pick.label));
    this.flatten(pick.top);
    this.choose(this.panel.choice);
    const around = Math.max(2 * doubtOf(pick), LEAST_AROUND_M);
    this.panel.show(-around, around);
  }
}
