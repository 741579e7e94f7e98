/** All that is drawn on one cut: the amplitude, a prediction over it, horizons and wells. */

import { percentiles } from "../drawing/arrays.js";
import { GREYS, POLARITY, Ramp, VIRIDIS } from "../drawing/ramps.js";
import { isOn } from "../widgets/parts.js";
import { horizonsOf } from "./horizons.js";
import { Survey } from "./survey.js";
import { wellsNear } from "./wells.js";

/** @import {Axis} from "../drawing/axis.js" */
/** @import {Lattice} from "../drawing/lattice.js" */
/** @import {Pen} from "../drawing/surface.js" */
/** @import {Study} from "../study/study.js" */
/** @import {Way} from "./survey.js" */
/** @typedef {{id: string, reference: string, title: string, about: any}} Volume */
/** @typedef {{lattice: Lattice, ramp: Ramp, paint: (pen: Pen, x: Axis, y: Axis) => void}} Image */
/** @typedef {Awaited<ReturnType<typeof readScene>>} Scene */

/**
 * @param {Study} study
 * @param {Volume} volume
 */
export function surveyOf(study, volume) {
  return study.once(
    `survey ${volume.reference}`,
    async () => new Survey(volume.about, await study.table(volume.reference)),
  );
}

/**
 * @param {Study} study
 * @param {{base: Volume, over?: Volume, way: Way, number: number}} choice
 * @param {() => number} opacity
 */
export async function readScene(study, { base, over, way, number }, opacity) {
  const survey = await surveyOf(study, base);
  const [cut, upper, horizons] = await Promise.all([
    survey.cut(base.reference, way, number, false),
    over && survey.cut(over.reference, way, number, true),
    isOn("Horizons")
      ? study.once(`horizons ${survey.unit}`, () => horizonsOf(study, survey.isTime))
      : [],
  ]);
  const isOwnLog = over?.about.target && !over.id.endsWith("uncertainty");
  const wells =
    isOn("Wells") && way !== "level"
      ? await wellsNear(study, survey, cut.positions, isOwnLog ? over?.about.target : "")
      : [];
  const amplitude = imageOf(
    cut.lattice,
    await rampOf(study, survey, base, over ? GREYS : POLARITY),
  );
  const overlay =
    over && upper && imageOf(upper.lattice, await rampOf(study, survey, over, VIRIDIS));

  /** @type {Image["paint"]} */
  function paintImages(pen, x, y) {
    amplitude.paint(pen, x, y);
    pen.globalAlpha = opacity();
    overlay?.paint(pen, x, y);
    pen.globalAlpha = 1;
  }

  return {
    survey,
    way,
    number,
    positions: cut.positions,
    amplitude,
    overlay,
    horizons,
    wells,
    paintImages,
  };
}

/**
 * @param {Lattice} lattice
 * @param {Ramp} ramp
 * @returns {Image}
 */
function imageOf(lattice, ramp) {
  return { lattice, ramp, paint: lattice.image(ramp) };
}

/**
 * The colours come from the middle inline, so that they hold from cut to cut.
 * @param {Study} study
 * @param {Survey} survey
 * @param {Volume} volume
 * @param {string[]} stops
 */
async function rampOf(study, survey, volume, stops) {
  const [low, high] = await study.once(`range ${volume.reference}`, async () => {
    const { inline } = survey.numbers;
    const { lattice } = await survey.cut(
      volume.reference,
      survey.isLine ? "line" : "inline",
      inline[inline.length >> 1],
      true,
    );
    return percentiles(lattice.values, [1, 99]);
  });
  const reach = Math.max(-low, high);
  return low < 0 && stops !== VIRIDIS
    ? new Ramp(stops, -reach, reach)
    : new Ramp(stops, low || 0, high);
}
