/** Seismic: sections and slices, with a prediction over the amplitude. */

import { latestOnly } from "../calls/latest.js";
import { nearest } from "../drawing/arrays.js";
import { WellMap } from "../drawing/map.js";
import { changed, chosen, chosenNumber, go, note, noteSoon } from "../study/address.js";
import { idOf } from "../study/study.js";
import {
  box,
  button,
  element,
  fill,
  labelled,
  segments,
  select,
  span,
  swatch,
  tellValues,
} from "../widgets/elements.js";
import { brief } from "../widgets/numbers.js";
import { isOn, partSwitch } from "../widgets/parts.js";
import { showCut, showSlice } from "./maps.js";
import { readScene, surveyOf } from "./scene.js";
import { Section } from "./section.js";
import { nearestTrace } from "./survey.js";
import { wellsAt } from "./wells.js";

/** @import {Context} from "../main.js" */
/** @import {Scene, Volume} from "./scene.js" */
/** @import {Survey, Way} from "./survey.js" */

const NONE = "none";
const WAYS = /** @type {const} */ (["inline", "crossline", "level"]);
const GEOMETRY = ["traces", "samples", "first", "step", "axis"];

/** @param {Context} context */
export async function seismicView(context) {
  const { study, signal } = context;
  const volumes = await Promise.all(
    (await study.references("volumes/")).map(async (reference) => {
      const [id, about] = [idOf(reference), (await study.resource(reference)).attributes];
      return { id, reference, about, title: titleOf(id, about.target) };
    }),
  );
  const called = (/** @type {string} */ id) => volumes.find((one) => one.id === id);
  const base = called(chosen("volume")) ?? called("seismic") ?? volumes.at(0);
  if (!base)
    return box("empty", "This study has no seismic. Name a SEG-Y file as 'seismic' in [data].");
  const survey = await surveyOf(study, base);
  const wells = await wellsAt(study, survey, survey.middle);
  signal.throwIfAborted();
  const view = new Seismic(context, volumes, base, survey, wells);
  await view.load();
  return view.element;
}

/**
 * Such as "PHIE uncertainty" for "seismic-phie-uncertainty".
 * @param {string} id
 * @param {string} [target]
 */
function titleOf(id, target = "") {
  const parts = id.replace(/^seismic-/, "").split("-");
  return parts.map((part) => (part === target.toLowerCase() ? target : part)).join(" ");
}

class Seismic {
  /** @type {Scene | null} */
  scene = null;

  /**
   * @param {Context} context
   * @param {Volume[]} volumes
   * @param {Volume} base
   * @param {Survey} survey
   * @param {import("../study/study.js").Wellhead[]} wells
   */
  constructor({ study, signal, fail }, volumes, base, survey, wells) {
    this.study = study;
    this.signal = signal;
    this.fail = fail;
    this.base = base;
    this.survey = survey;
    this.overlays = volumes.filter(
      (one) => one !== base && GEOMETRY.every((key) => one.about[key] === base.about[key]),
    );
    const predicted = this.overlays
      .filter((one) => one.about.target)
      .sort((a, b) => a.id.length - b.id.length);
    this.over = chosen("over")
      ? this.overlays.find((one) => one.id === chosen("over"))
      : predicted.at(0);
    /** @type {Way} */
    this.way = survey.isLine ? "line" : (WAYS.find((way) => way === chosen("cut")) ?? "inline");
    this.section = new Section(signal);
    this.slice = new WellMap(wells, signal);
    this.inset = new WellMap(wells, signal);
    this.at = { inline: 0, crossline: 0, level: survey.middle, line: 0 };
    const well =
      this.inset.wells.find((one) => one.label === chosen("well")) ??
      this.inset.wells[this.inset.wells.length >> 1];
    this.moveTo(well?.x, well?.y);
    if (Number.isFinite(chosenNumber("at"))) this.at[this.way] = chosenNumber("at");
    this.slider = element("input", { type: "range", ariaLabel: "Position", min: "0" });
    this.number = element("input", { type: "number", ariaLabel: "Number", step: "any" });
    this.opacity = element("input", {
      type: "range",
      ariaLabel: "Opacity",
      value: chosen("opacity") || "65",
    });
    this.readout = box("readout");
    this.legend = box("legend");
    this.load = latestOnly(() => this.read());
    this.element = this.lay(volumes);
    this.listen();
  }

  /** @param {Volume[]} volumes */
  lay(volumes) {
    const { survey, section, slice, inset } = this;
    const options = (/** @type {Volume[]} */ some) => some.map(({ id, title }) => [id, title]);
    const titles = { inline: "Inline", crossline: "Crossline", level: "Slice" };
    const ways = segments(titles, this.way, (way) => {
      this.way = /** @type {Way} */ (way);
      this.reload();
    });
    const fit = button("Fit", () => (this.way === "level" ? slice.fit() : section.fit()));
    const cuts = survey.isLine
      ? [span("", "2D line")]
      : [ways, box("row", this.slider, this.number)];
    const toggles = ["Wells", "Horizons"].map((part) => partSwitch(part, () => this.reload()));
    const over = select(
      "Over it",
      [[NONE, "nothing"], ...options(this.overlays)],
      this.over?.id ?? NONE,
      (id) => {
        this.over = this.overlays.find((one) => one.id === id);
        note({ over: id });
        this.reload();
      },
    );
    const choices = box(
      "choices",
      labelled(
        "Volume",
        select("Volume", options(volumes), this.base.id, (volume) =>
          go(changed({ volume, over: NONE })),
        ),
      ),
      labelled("Over it", over),
      labelled("Opacity", this.opacity),
      this.legend,
    );
    inset.element.classList.add("inset");
    inset.names = inset.wells.length <= 8 ? "all" : "none";
    const toolbar = box(
      "toolbar",
      ...cuts,
      ...toggles,
      fit,
      span("muted hint", "Scroll to zoom, drag to move"),
    );
    const main = box(
      "column grow",
      toolbar,
      section.surface.element,
      slice.element,
      box("foot", this.readout),
    );
    return box("view seismic", main, box("side", inset.element, choices));
  }

  listen() {
    const { section, slice, slider, number, opacity, survey } = this;
    slider.oninput = () => this.cutAt(survey.numbers[this.way][slider.valueAsNumber]);
    number.onchange = () => this.cutAt(number.valueAsNumber || 0);
    opacity.oninput = () => {
      noteSoon({ opacity: opacity.value });
      for (const { surface } of [section, slice]) surface.redraw();
    };
    this.inset.onClick = (well, x, y) => {
      this.moveTo(well?.x ?? x, well?.y ?? y);
      this.reload();
    };
    slice.onHover = (_, x, y) => this.tell(x, y, [`X ${x.toFixed(0)}  Y ${y.toFixed(0)}`]);
    section.surface.onHover((at) => {
      const [along, level] = at ? [section.x.value(at.x), section.y.value(at.y)] : [NaN, NaN];
      const name = { inline: "Crossline", crossline: "Inline" }[String(this.way)] ?? "Trace";
      this.tell(along, level, [
        `${name} ${along.toFixed(0)}`,
        `${level.toFixed(0)} ${survey.unit}`,
      ]);
    });
  }

  /**
   * Takes the inline and the crossline through a place.
   * @param {number} x
   * @param {number} y
   */
  moveTo(x, y) {
    const { traces } = this.survey;
    const { trace } = nearestTrace(traces, x, y);
    for (const way of /** @type {const} */ (["inline", "crossline"]))
      this.at[way] = traces.numbers(way)[trace];
  }

  /** @param {number} number */
  cutAt(number) {
    this.at[this.way] = number;
    this.reload();
  }

  reload() {
    this.load().catch(this.fail);
  }

  async read() {
    const { way, base, over, survey } = this;
    const numbers = survey.numbers[way];
    const place = nearest(numbers, this.at[way]);
    const number = numbers[place];
    Object.assign(this.slider, { max: numbers.length - 1, value: place });
    this.number.value = String(number);
    this.element.ariaBusy = "true";
    const scene = await readScene(
      this.study,
      { base, over, way, number },
      () => this.opacity.valueAsNumber / 100,
    );
    const hasWells = way === "level" && isOn("Wells");
    this.slice.wells = hasWells ? await wellsAt(this.study, survey, number) : [];
    this.element.ariaBusy = null;
    this.scene = scene;
    if (way !== "line" && !this.signal.aborted) noteSoon({ cut: way, at: number });
    this.section.surface.element.hidden = way === "level";
    this.slice.element.hidden = way !== "level";
    if (way === "level") showSlice(this.slice, scene);
    else this.section.show(scene);
    showCut(this.inset, scene);
    fill(
      this.legend,
      scene.overlay?.ramp.legend([over?.title, over?.about.unit].filter(Boolean).join(", ")),
      scene.amplitude.ramp.legend(base.title),
      ...scene.horizons.map(({ name, colour }) => span("", swatch(colour), name)),
    );
  }

  /**
   * Shows the values under the pointer.
   * @param {number} x
   * @param {number} y
   * @param {string[]} where
   */
  tell(x, y, where) {
    const { amplitude, overlay } = this.scene ?? {};
    const node = amplitude?.lattice.nodeAt(x, y) ?? -1;
    const values = [
      `${this.base.title} ${brief(amplitude?.lattice.values[node], 4)}`,
      overlay && `${this.over?.title} ${brief(overlay.lattice.values[node], 4)}`,
    ];
    tellValues(this.readout, node < 0 ? [] : [...where, ...values]);
  }
}
