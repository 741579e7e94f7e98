/** A well with its results under the present edits, as PreviewWell gives them. */

import { CallError, call } from "../calls/bridge.js";
import { latestOnly } from "../calls/latest.js";
import { Table } from "../calls/tables.js";
import { chosen } from "../study/address.js";
import { topEdits } from "../study/picks.js";
import { edited, valueAt } from "../study/settings.js";
import { curvesOf, findCurve } from "../study/well.js";

/** @import {Row} from "../calls/tables.js" */
/** @import {ParameterEdit} from "../study/edits.js" */

const REFUSALS = ["INVALID_ARGUMENT", "FAILED_PRECONDITION", "NOT_FOUND"];

/**
 * It fires "busy" when it asks, "change" when it has an answer, "lit" after a lasso, and "place"
 * when the user chooses where a change holds.
 */
export class Interpretation extends EventTarget {
  workings = new Table([]);
  /** @type {Row[]} By zone, and last for the whole well. */
  totals = [];
  /** @type {Row[] | null} The same, as the study is saved. */
  savedTotals = null;
  /** @type {Row[]} */
  parameters = [];
  /** @type {string[]} */
  warnings = [];
  /** @type {CallError | null} Why the results are not those of the present edits. */
  refusal = null;
  /** @type {Uint8Array | null} The samples that a lasso holds. */
  lit = null;

  /**
   * @param {import("../main.js").Context} context
   * @param {import("../study/well.js").Well} well
   */
  constructor({ study, edits, signal, fail }, well) {
    super();
    this.study = study;
    this.edits = edits;
    this.well = well;
    this.curves = well.curves;
    this.zones = well.zones;
    const [zone, facies] = [chosen("zone"), chosen("facies")];
    /** Where a change of a parameter holds. */
    this.place = { well: chosen("for") === "field" ? "" : well.label, zone, facies };
    this.refresh = latestOnly(() => this.preview().catch(fail));
    edits.addEventListener("change", this.refresh, { signal });
  }

  /** False in a study with no petrophysics, until a parameter is set. */
  get isInterpreted() {
    return Boolean(this.study.petrophysics || this.edits.draft.parameters.length);
  }

  /** @param {string} key */
  curve(key) {
    return findCurve(this.curves, key);
  }

  /**
   * The rows of the record for a parameter in the chosen zone and facies.
   * @param {string} key
   */
  record(key) {
    const { zone, facies } = this.place;
    return this.parameters.filter(
      (row) =>
        row.parameter === key &&
        (!zone || [zone, "all"].includes(row.zone)) &&
        (!facies || [facies, "all"].includes(row.facies)),
    );
  }

  /**
   * The middle of the values that it has there.
   * @param {string} key
   */
  usual(key) {
    const values = this.record(key).map((row) => row.value);
    return values.sort((a, b) => a - b)[values.length >> 1] ?? NaN;
  }

  /**
   * Sets a parameter for the chosen place; with null, unsets it.
   * @param {string} key
   * @param {any} value
   * @param {object} [gesture]
   */
  set(key, value, gesture) {
    const was = valueAt(this.study.petrophysics, this.place, key);
    this.edits.setParameter({ ...this.place, key, value, was }, gesture);
  }

  /** @param {Uint8Array | null} samples */
  light(samples) {
    this.lit = samples;
    this.dispatchEvent(new Event("lit"));
  }

  async preview() {
    const [{ parameters }, tops] = [this.edits.draft, topEdits(this.well, this.edits)];
    this.dispatchEvent(new Event("busy"));
    try {
      this.take(await this.ask(parameters, { tops, with_workings: true }));
      if (!parameters.length && !tops.length) this.takeAsSaved();
      this.savedTotals ??= await this.ask([], { curves: ["LOG_FLAG"] }).then(totalsIn, () => []);
    } catch (error) {
      if (!(error instanceof CallError && REFUSALS.includes(error.status))) throw error;
      this.refusal = error;
    } finally {
      this.dispatchEvent(new Event("change"));
    }
  }

  /**
   * @param {ParameterEdit[]} edits
   * @param {object} more
   */
  ask(edits, more) {
    const { model, petrophysics, waterLine } = this.study;
    const { parameters, overrides } = edited(petrophysics, edits);
    for (const key of waterLine ? /** @type {const} */ (["rw", "m", "rw_temperature_c"]) : []) {
      parameters[key] = { number: waterLine?.[key] };
    }
    const selection = this.study.selection([this.well.label]);
    const request = { selection, parameters, overrides, model, ...more };
    return call("PetrophysicsService/PreviewWell", request);
  }

  /** With no edits, the pay is the run's own, unless its settings or its release have moved on. */
  takeAsSaved() {
    const [now, stored] = [this.curve("PAY")?.values, findCurve(this.well.curves, "PAY")?.values];
    this.savedTotals = this.totals;
    if (now && stored?.some((flag, row) => (flag === 1) !== (now[row] === 1))) {
      this.warnings.push("The last run, of other settings or another release, gave other pay.");
    }
  }

  /** @param {any} found */
  take(found) {
    const results = this.isInterpreted ? curvesOf(found.well, new Table([found.log])) : [];
    const names = new Set(results.map((curve) => curve.mnemonic));
    this.curves = [...results, ...this.well.curves.filter((curve) => !names.has(curve.mnemonic))];
    this.zones = found.well.zones;
    this.workings = new Table([found.workings]);
    this.totals = totalsIn(found);
    this.parameters = new Table([found.parameters]).rows();
    this.warnings = found.notes
      .filter((/** @type {Row} */ note) => note.severity === "SEVERITY_WARNING")
      .map((/** @type {Row} */ note) => note.message);
    this.refusal = null;
  }
}

/** @param {any} found */
function totalsIn(found) {
  const rows = [found.totals, found.well_totals].flatMap((one) => new Table([one]).rows());
  return rows.filter((row) => row.facies === "all");
}
