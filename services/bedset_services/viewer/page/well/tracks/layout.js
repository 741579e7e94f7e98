/** Which tracks a well gets: the customary ones, less what the user hides, plus what they add. */

import { percentiles } from "../../drawing/arrays.js";
import { roundStep } from "../../drawing/axis.js";
import { ALERT, GREEN, SAND } from "../../drawing/pens.js";
import { allChosen } from "../../study/address.js";
import { conventions, faciesColour } from "../../study/conventions.js";
import { lineOf, linesTrack, sharesOf } from "./lines.js";
import { withShaleLines } from "./shale_lines.js";
import { codesTrack, flagTrack, probabilityTrack } from "./strips.js";

/** @import {Scale} from "../../study/conventions.js" */
/** @import {Curve} from "../../study/well.js" */
/** @import {Interpretation} from "../interpretation.js" */
/** @import {Line, Shading} from "./lines.js" */
/** @import {Track} from "./track.js" */

const PLUG_REACH_M = 0.6;
const STRIPS = [
  "FACIES_CORE",
  "facies",
  "FACIES_PROB",
  "LITHOLOGY",
  "RESERVOIR",
  "PAY",
  "LOG_FLAG",
];

/**
 * @param {Interpretation} model
 * @param {import("../depths.js").Depths} depths
 * @returns {Track[]}
 */
export function tracksOf(model, depths) {
  const hidden = allChosen("hide");
  const shown = (/** @type {string} */ key) => {
    const curve = model.curve(key);
    return curve && !hidden.includes(curve.mnemonic) ? [curve] : [];
  };
  const ofCurves = (/** @type {Curve[]} */ curves) => {
    const lines = curves.map((curve) => lineOf(curve, scaleOf(curve)));
    if (!lines.length) return [];
    const track = linesTrack(lines, shadingsOf(lines, model), model.well.core);
    return [withShaleLines(track, lines, model, depths)];
  };
  const ofScales = (/** @type {Scale[]} */ scales) =>
    ofCurves(scales.flatMap(({ family }) => shown(family)));
  const usual = usualCurves(model);
  const added = model.curves.filter(
    (one) => allChosen("add").includes(one.mnemonic) && !usual.includes(one),
  );
  const labels = model.well.core.length ? "Core" : "Labels";
  const { lithology, flags } = conventions.colours;
  return [
    ...conventions.logged.flatMap(ofScales),
    ...added.flatMap((curve) =>
      Object.keys(curve.names).length
        ? [codesTrack(curve.mnemonic, curve, faciesColour)]
        : ofCurves([curve]),
    ),
    ...shown("FACIES_CORE").map((curve) => codesTrack(labels, curve, faciesColour, PLUG_REACH_M)),
    ...shown("facies").map((curve) => codesTrack("Facies", curve, faciesColour)),
    ...shown("FACIES_PROB").map(() => probabilityTrack(probabilities(model))),
    ...shown("LITHOLOGY").map((curve) => codesTrack("Lithology", curve, (name) => lithology[name])),
    ...conventions.computed.flatMap(ofScales),
    ...shown("RESERVOIR").map((curve) => flagTrack("Reservoir", curve, SAND)),
    ...shown("PAY").map((curve) => flagTrack("Pay", curve, GREEN)),
    ...shown("LOG_FLAG").map((curve) => codesTrack("Flag", curve, (name) => flags[name])),
    ...(model.curve("LOG_FLAG") ? [] : shown("bad_hole")).map((one) =>
      flagTrack("Bad hole", one, ALERT),
    ),
  ];
}

/**
 * Those that are shown unless they are hidden.
 * @param {Interpretation} model
 */
export function usualCurves(model) {
  const families = [...conventions.logged, ...conventions.computed].flat().map((one) => one.family);
  const keys = [...families, ...STRIPS, ...(model.curve("LOG_FLAG") ? [] : ["bad_hole"])];
  return keys.flatMap((key) => model.curve(key) ?? []);
}

/**
 * The user's scale, or its family's; or else one that fits the values, as for an SP.
 * @param {Curve} curve
 * @returns {Scale}
 */
export function scaleOf(curve) {
  const all = [...conventions.logged, ...conventions.computed].flat();
  const usual = all.find((scale) => scale.family === curve.family);
  const logarithmic = conventions.logarithmic.includes(curve.family);
  const scale = usual ?? { family: curve.family, colour: "#0b7285", logarithmic, core: "" };
  for (const text of allChosen("scale")) {
    const [left, right, ...name] = text.split("_");
    const isSound =
      Number.isFinite(+left - +right) &&
      left !== right &&
      !(logarithmic && Math.min(+left, +right) <= 0);
    if (name.join("_") === curve.mnemonic && isSound)
      return { ...scale, left: +left, right: +right };
  }
  if (usual && usual.family !== "spontaneous_potential") return usual;
  if (logarithmic) return { ...scale, left: 0.2, right: 2000 };
  const [low, high] = percentiles(curve.values, [1, 99]).map((value) => value || 0);
  const step = roundStep((high - low || Math.abs(high) || 1) / 5);
  const [left, right] = [Math.floor(low / step), Math.floor(high / step) + 1];
  return { ...scale, left: left * step, right: right * step };
}

/**
 * Crossover of density and neutron, shale, and the hydrocarbon in the pores.
 * @param {Line[]} lines
 * @param {Interpretation} model
 * @returns {Shading[]}
 */
function shadingsOf(lines, model) {
  const of = (/** @type {string} */ family) => lines.find((line) => line.scale.family === family);
  const [density, neutron, shale] = [of("bulk_density"), of("neutron"), of("shale_volume")];
  const pores = of("effective_porosity") ?? of("total_porosity");
  const [porosity, water] = [model.workings.find("porosity"), model.curve("BVW")?.values];
  if (density && neutron) return [{ from: density.shares, to: neutron.shares, colour: "#fae98f" }];
  if (shale) return [{ to: shale.shares, colour: "#d3dacf" }];
  if (!pores || !porosity || !water) return [];
  return [
    { from: sharesOf(porosity, pores.scale), to: sharesOf(water, pores.scale), colour: "#9fd3a0" },
  ];
}

/** @param {Interpretation} model */
function probabilities(model) {
  return Object.entries(model.curve("facies")?.names ?? {}).flatMap(([code, name]) => {
    const values = model.curve(`FACIES_P_${code}`)?.values;
    return values ? [{ name, values, colour: faciesColour(name) }] : [];
  });
}
