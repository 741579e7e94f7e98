/** The bar at the top: the views, the unsaved edits, and Save and run. */

import { chosen, linkTo } from "../study/address.js";
import { box, button, element, fill, isTyping, link, span } from "../widgets/elements.js";
import { tell } from "../widgets/notices.js";
import { counted, words } from "../widgets/numbers.js";
import { messageOf } from "./faults.js";

/** @import {Study} from "../study/study.js" */

export class Header {
  /** @type {Study | null} */
  study = null;
  /** @type {Map<string, string>} Where each view was left, so that its tab leads back there. */
  places = new Map();

  outdatedBy = "";

  static brand() {
    return element("a", { href: "#", className: "brand" }, "Bedset");
  }

  /**
   * @param {HTMLElement} bar
   * @param {import("../study/edits.js").Edits} edits
   * @param {import("./saving.js").Saving} saving
   */
  constructor(bar, edits, saving) {
    this.edits = edits;
    this.saving = saving;
    this.title = span("study");
    this.tabs = element("nav");
    this.status = box("status");
    this.status.role = "status";
    this.undo = button("Undo", () => edits.undo(), { title: "Ctrl+Z" });
    this.redo = button("Redo", () => edits.redo(), { title: "Ctrl+Shift+Z" });
    this.report = button("Report", () => this.download(), { title: "Download the run's report" });
    this.save = button("Save and run", () => this.saveAndRun(), { className: "primary" });
    const { title, tabs, status, undo, redo, report, save } = this;
    fill(bar, Header.brand(), title, tabs, status, undo, redo, report, save);
    edits.addEventListener("change", () => this.update());
    saving.addEventListener("change", () => this.update());
  }

  /**
   * @param {Study} study
   * @param {string[]} views
   * @param {string} present
   */
  show(study, views, present) {
    if (study !== this.study) this.outdatedBy = "";
    this.study = study;
    this.title.textContent = `${study.field} · ${study.file || study.name.split("/")[3]}`;
    document.title = `${chosen("well") || words(present)} · ${study.field} · Bedset`;
    const tabs = views.map((view) => {
      const tab = link(this.places.get(view) ?? linkTo({ view }), words(view));
      tab.ariaCurrent = view === present ? "page" : null;
      tab.onclick = (event) => {
        if (view === present) event.preventDefault();
        if (present !== "changes") this.places.set(present, location.hash);
      };
      return tab;
    });
    fill(this.tabs, ...tabs);
    this.update();
  }

  /** To judge a run takes a look at the whole field, so no view waits for it. */
  async judgeRun() {
    const { study } = this;
    const cause = await study?.staleness().catch(() => "");
    if (study === this.study) this.outdatedBy = cause ?? "";
    this.update();
  }

  update() {
    const { edits, study } = this;
    const { progress } = this.saving;
    if (!study) return;
    this.undo.disabled = !edits.past.length;
    this.redo.disabled = !edits.future.length;
    this.report.disabled = !study.run;
    this.save.disabled = !study.mayWrite || progress !== null;
    this.save.title = study.mayWrite ? "Ctrl+S" : "A reader can look and preview, but not save.";
    if (progress) {
      const amount = progress.total ? { max: progress.total, value: progress.done } : {};
      fill(this.status, progress.step, element("progress", amount));
      return;
    }
    const unsaved = link(linkTo({ view: "changes" }), counted(edits.count, "unsaved edit"));
    const settled = study.run && `Run ${study.run.split("@")[1]}`;
    const stale = this.outdatedBy && span("stale", `${settled} is stale, as ${this.outdatedBy}`);
    const state = study.isAheadOfRun ? "The saved settings have not been run" : stale || settled;
    fill(this.status, !study.mayWrite && span("", "Read only"), edits.count ? unsaved : state);
  }

  /** @param {KeyboardEvent} event */
  onKey(event) {
    const key = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
    if (key === "s") this.saveAndRun();
    else if (!["y", "z"].includes(key) || isMidWord(event)) return;
    else if (key === "y" || event.shiftKey) this.edits.redo();
    else this.edits.undo();
    event.preventDefault();
  }

  saveAndRun() {
    // A value that is still being typed counts.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    if (this.study?.mayWrite) this.saving.start(this.study.run);
  }

  async download() {
    try {
      const content = (await this.study?.output("report.html")) ?? "";
      const href = URL.createObjectURL(new Blob([content]));
      element("a", { href, download: `${this.study?.field}-report.html` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60000);
    } catch (error) {
      tell("fault", messageOf(error));
    }
  }
}

/**
 * Whether a box holds text that has not been entered, which is the browser's to undo.
 * @param {KeyboardEvent} event
 */
function isMidWord(event) {
  const { target } = event;
  return (
    isTyping(event) && target instanceof HTMLInputElement && target.value !== target.defaultValue
  );
}
