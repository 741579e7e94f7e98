/** One parameter: what is set for the chosen place, what holds there, and where that came from. */

import { extent } from "../drawing/arrays.js";
import { conventions } from "../study/conventions.js";
import { isSameParameter } from "../study/edits.js";
import { edited, spelt, valueAt } from "../study/settings.js";
import { box, button, element, offer, select, span } from "../widgets/elements.js";
import { brief, typedNumber } from "../widgets/numbers.js";

/** @import {Row} from "../calls/tables.js" */

const FITTED_BY_PICKETT = ["rw", "m", "rw_temperature_c"];

export class ParameterRow {
  /**
   * @param {import("../well/interpretation.js").Interpretation} model
   * @param {string} key
   * @param {[title: string, unit?: string]} called
   */
  constructor(model, key, [title, unit]) {
    this.model = model;
    this.key = key;
    this.choices = conventions.parameters[key].choices;
    this.control = this.choices
      ? select(key, [], "", (choice) => model.set(key, this.choices?.[choice] ?? null))
      : this.numberBox();
    this.source = span("source");
    this.clear = button("×", () => model.set(key, null), {
      ariaLabel: `Unset ${key}`,
      className: "bare",
    });
    const name = span("", title, " ", span("muted", unit));
    name.title = key;
    this.element = box("parameter", name, this.control, this.source, this.clear);
    this.element.dataset.key = key;
  }

  /** It takes a number, or the name of a curve. The arrow keys nudge the number. */
  numberBox() {
    const input = element("input", { ariaLabel: this.key, spellcheck: false, autocomplete: "off" });
    input.onchange = () => {
      const [text, number] = [input.value.trim(), typedNumber(input.value)];
      input.defaultValue = input.value;
      this.model.set(
        this.key,
        Number.isFinite(number) ? { number } : text ? { curve: text } : null,
      );
    };
    input.onkeydown = (event) => {
      const sign = { ArrowUp: 1, ArrowDown: -1 }[event.key];
      const number = input.value ? typedNumber(input.value) : this.model.usual(this.key);
      if (!sign || Number.isNaN(number)) return;
      event.preventDefault();
      const step = number ? 10 ** Math.floor(Math.log10(Math.abs(number)) - 1.5) : 0.01;
      input.defaultValue = input.value;
      this.model.set(this.key, { number: Number((number + sign * step).toPrecision(6)) }, input);
    };
    return input;
  }

  /** @param {boolean} showsUnused */
  update(showsUnused) {
    const { model, key, control } = this;
    const { study, place, edits } = model;
    const own = valueAt(edited(study.petrophysics, edits.draft.parameters), place, key);
    const rows = model.record(key);
    const isFitted = Boolean(study.waterLine) && FITTED_BY_PICKETT.includes(key);
    const sources = rows.map((row) =>
      isFitted && row.source === "field" ? "Pickett fit" : row.source,
    );
    this.source.textContent =
      [...new Set(sources)].join("; ") || (model.parameters.length ? "not used" : "");
    this.source.title = rows
      .map((row) => `${placeOf(row)}: ${this.held([row])} (${row.source})`)
      .join("\n");
    this.element.hidden =
      !showsUnused && !rows.length && own === null && model.parameters.length > 0;
    const isEdited = edits.draft.parameters.some((edit) =>
      isSameParameter(edit, { ...place, key }),
    );
    this.element.classList.toggle("edited", isEdited);
    this.clear.disabled = own === null;
    control.disabled = isFitted && !place.well && !place.zone && !place.facies && own === null;
    control.ariaInvalid = String(model.refusal?.parameter === key);
    if (control instanceof HTMLSelectElement) {
      const names = new Set([...Object.keys(this.choices ?? {}), spelt(own)].filter(Boolean));
      const options = [...names].map((name) => [name, name.replaceAll("_", " ")]);
      offer(control, [["", own === null ? this.held(rows) : "unset"], ...options], spelt(own));
      control.classList.toggle("unset", own === null);
    } else {
      control.placeholder = this.held(rows);
      const isTyping = control === document.activeElement && control.value !== control.defaultValue;
      if (!isTyping) Object.assign(control, { defaultValue: spelt(own), value: spelt(own) });
    }
  }

  /**
   * What holds in these rows of the record: a method, a number or a range.
   * @param {Row[]} rows
   */
  held(rows) {
    const choices = new Set(rows.map((row) => row.choice).filter(Boolean));
    if (choices.size) return [...choices].join(", ").replaceAll("_", " ");
    if (!rows.length) return "";
    const ends = extent(rows.map((row) => row.value));
    const said = ends.map((value) => (this.choices ? spelt(Boolean(value)) : brief(value)));
    return [...new Set(said)].join(this.choices ? ", " : " – ");
  }
}

/** @param {Row} row */
function placeOf(row) {
  return [row.zone, row.facies].filter((name) => name !== "all").join(", ") || "Whole well";
}
