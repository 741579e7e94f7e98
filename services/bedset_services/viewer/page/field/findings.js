/** The run's findings and warnings, each a link to the place that it is about. */

import { volumeTiles } from "../changes/volumes.js";
import { chosen, linkTo, note } from "../study/address.js";
import { plain } from "../study/names.js";
import { idOf } from "../study/study.js";
import { box, element, fill, segments, span } from "../widgets/elements.js";
import { words } from "../widgets/numbers.js";

/** @typedef {{stage: string, place?: string, message: string}} Remark */

const OF_WELLS = ["conditioning", "facies", "petrophysics"];
const AROUND_M = 25;

/** @param {import("../study/study.js").Study} study */
export async function findingsPanel(study) {
  const [results, wells, logs] = await Promise.all([
    study.results(),
    study.wellheads(),
    study.references("wells/"),
  ]);
  const labels = wells.map((well) => well.label);
  /** @type {Record<string, Remark[]>} */
  const lists = {
    findings: results.findings.map(
      (/** @type {string} */ message, /** @type {number} */ place) => ({
        message,
        stage: results.finding_stages?.[place] ?? "",
      }),
    ),
    warnings: results.warnings,
  };

  /** @param {Remark} remark */
  function wellOf({ place = "" }) {
    if (labels.includes(place)) return place;
    const file = plain(place.split(/\.\w/)[0]);
    const log = logs.find((name) => name.includes("/logs/") && plain(idOf(name)) === file);
    const id = log?.split("/")[3];
    return labels.find((label) => results.wells[label] === `wells/${id}.las`);
  }

  /** @param {Remark} remark */
  function line(remark) {
    const href = linkTo(placeOf(remark, wellOf(remark), results));
    const title = span("", remark.place || words(remark.stage || "field"));
    return element("a", { href, className: "finding" }, title, span("", remark.message));
  }

  const body = box("scroll");
  const show = (/** @type {string} */ name) => {
    const credit =
      name === "findings" &&
      study.description &&
      box("finding muted", span("", ""), study.description);
    fill(body, ...lists[name].map(line), credit);
  };
  const titles = { findings: "Findings", warnings: `Warnings (${lists.warnings.length})` };
  const first = chosen("list") === "warnings" ? "warnings" : "findings";
  const tabs = segments(titles, first, (list) => {
    note({ list });
    show(list);
  });
  tabs.className = "tabs";
  show(first);
  const tiles = volumeTiles(results).slice(0, 2);
  return box("column findings", tiles.length > 0 && box("tiles", ...tiles), tabs, body);
}

/**
 * The keys of the address that shows what a remark is about.
 * @param {Remark} remark
 * @param {string | undefined} well
 * @param {any} results
 */
function placeOf({ stage, place, message }, well, results) {
  const said = `${place} ${message}`;
  const longest = (/** @type {string[]} */ names) =>
    names
      .filter((name) => said.includes(name))
      .sort((a, b) => b.length - a.length)
      .at(0);
  /** @type {any[]} */
  const [maps, reservoirs] = [results.maps?.maps ?? [], results.volumetrics?.reservoirs ?? []];
  if (stage === "volumetrics") {
    const named =
      reservoirs.find((/** @type {any} */ one) => said.includes(one.reservoir.name)) ??
      reservoirs[0];
    return { view: "field", map: named && idOf(named.grid), well, list: chosen("list") };
  }
  if (stage === "maps") {
    const ids = maps.map((/** @type {any} */ one) => idOf(one.grid));
    return { view: "field", map: longest(ids) ?? ids[0], well, list: chosen("list") };
  }
  if (stage === "seismic") return { view: stage, well };
  const view =
    stage === "correlation" ? stage : well || OF_WELLS.includes(stage) ? "well" : "field";
  if (view === "correlation") {
    return {
      view,
      well,
      top: longest(results.correlation.tops.map((/** @type {any} */ top) => top.name)),
    };
  }
  const [, top, base = top] =
    /\b(?:at|from|between) ([\d.]+)(?: m)?(?: (?:to|and) ([\d.]+))? m\b/.exec(message) ?? [];
  const depths =
    view === "well" && well && top ? { from: +top - AROUND_M, to: +base + AROUND_M } : {};
  return { view, well, ...depths };
}
