/** Starts the page, and shows the view that the address names. */

import { ask } from "./calls/bridge.js";
import { keepLinkKey, token } from "./calls/token.js";
import { changesView } from "./changes/view.js";
import { correlationView } from "./correlation/view.js";
import { fieldView } from "./field/view.js";
import { seismicView } from "./seismic/view.js";
import { faultView, report } from "./shell/faults.js";
import { Header } from "./shell/header.js";
import { Saving } from "./shell/saving.js";
import { studiesView } from "./shell/studies.js";
import { chosen, note } from "./study/address.js";
import { conventions, loadConventions } from "./study/conventions.js";
import { Edits } from "./study/edits.js";
import { Study } from "./study/study.js";
import { wellView } from "./well/view.js";
import { box, element, fill } from "./widgets/elements.js";
import { notices } from "./widgets/notices.js";

/**
 * @typedef {object} Context What a view is given.
 * @property {Study} study
 * @property {Edits} edits
 * @property {AbortSignal} signal It fires when the view is left.
 * @property {(error: unknown) => void} fail Tells the user of an error.
 */

/** @type {Map<string, (context: Context) => Promise<HTMLElement>>} */
const VIEWS = new Map([
  ["field", fieldView],
  ["well", wellView],
  ["correlation", correlationView],
  ["seismic", seismicView],
  ["changes", changesView],
]);

const [top, main] = [element("header"), element("main")];
let leaving = new AbortController();
/** @type {{study: Study, edits: Edits, header: Header} | null} */
let open = null;

async function show() {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  main.ariaBusy = "true";
  const view = await build(signal).catch((error) => !signal.aborted && faultView(error, show));
  if (signal.aborted) return;
  fill(main, view);
  main.ariaBusy = "false";
  if (open?.study.run) open.header.judgeRun();
}

/** @param {AbortSignal} signal */
async function build(signal) {
  await Promise.all([conventions || loadConventions(), redeemLink()]);
  if (!open || chosen("study") !== open.study.name) await openStudy(chosen("study"));
  if (!open) return studiesView();
  const { study, edits, header } = open;
  const name = VIEWS.has(chosen("view")) ? chosen("view") : "field";
  header.show(study, [...VIEWS.keys()], name);
  if (!study.run) return box("empty", "This study has not been run.");
  const fail = (/** @type {unknown} */ error) => signal.aborted || report(error, show);
  return (VIEWS.get(name) ?? fieldView)({ study, edits, signal, fail });
}

async function redeemLink() {
  const once = chosen("token");
  if (!once) return;
  try {
    keepLinkKey((await ask("enter", { token: once }))[0].key);
  } catch (error) {
    if (!token()) throw error; // A browser that is in already may open a used link.
  } finally {
    note({ token: "" });
  }
}

/** @param {string} name */
async function openStudy(name) {
  const study = await Study.open(name);
  if (!study.name) {
    open = null;
    fill(top, Header.brand());
    return;
  }
  note({ study: study.name });
  if (open?.study.name === study.name) {
    open.study = study;
    return;
  }
  const edits = new Edits(study.name);
  const saving = new Saving(study.name, edits, async () => {
    await openStudy(study.name);
    show();
    return open?.study.run ?? "";
  });
  open = { study, edits, header: new Header(top, edits, saving) };
}

fill(top, Header.brand());
fill(document.body, top, main, notices);
addEventListener("hashchange", show);
addEventListener("storage", () => open?.edits.sync());
addEventListener("keydown", (event) => open?.header.onKey(event));
show();
