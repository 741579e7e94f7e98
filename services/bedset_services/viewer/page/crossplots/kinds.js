/** What each cross-plot sets against what, and what is drawn over its samples. */

import { Axis } from "../drawing/axis.js";
import { ALERT, dot, INK, MUTED, stroke, write } from "../drawing/pens.js";
import { chosen } from "../study/address.js";
import { conventions } from "../study/conventions.js";
import { scaleOf } from "../well/tracks/layout.js";
import { WaterLine } from "./water_line.js";

/** @import {Drag, Pen, Point} from "../drawing/surface.js" */
/** @import {Depths} from "../well/depths.js" */
/** @import {Interpretation} from "../well/interpretation.js" */
/** @typedef {{title: string, values: Float64Array | undefined, axis: Axis}} Side */

/**
 * @typedef {object} Crossplot
 * @property {Side} x
 * @property {Side} y
 * @property {boolean} [isByShale] Coloured by shale volume, even where there are facies.
 * @property {(pen: Pen, x: Axis, y: Axis) => void} [overlay]
 * @property {(at: Point, x: Axis, y: Axis) => Drag | undefined} [grip]
 */

/** @type {Record<string, {title: string, of: (model: Interpretation, depths: Depths) => Crossplot}>} */
export const KINDS = {
  "neutron-density": { title: "Neutron–density", of: neutronDensity },
  pickett: { title: "Pickett", of: pickett },
  "porosity-permeability": { title: "Porosity–permeability", of: porosityPermeability },
  "vsh-l-k": { title: "Vsh–L–K", of: shaleLK },
  any: { title: "Any two curves", of: anyTwo },
};

/**
 * Each matrix has a line to fresh water, with a dot at every tenth of porosity.
 * @param {Interpretation} model
 * @returns {Crossplot}
 */
function neutronDensity(model) {
  const logged = (/** @type {string} */ key) =>
    model.workings.find(key) ?? model.curve(key)?.values;
  return {
    x: { title: "Neutron porosity (v/v)", values: logged("neutron"), axis: new Axis(-0.1, 0.6) },
    y: { title: "Bulk density (g/cm³)", values: logged("bulk_density"), axis: new Axis(3, 1.8) },
    overlay(pen, x, y) {
      for (const [name, { neutron, density }] of Object.entries(conventions.matrices)) {
        const points = [0, 0.1, 0.2, 0.3, 0.4].map((pores) => [
          x.pixel(neutron + pores * (1 - neutron)),
          y.pixel(density + pores * (1 - density)),
        ]);
        stroke(pen, points, MUTED);
        for (const [across, up] of points) dot(pen, across, up, 2, INK);
        write(pen, name, points[4][0] + 6, points[4][1], { halo: true });
      }
    },
  };
}

/**
 * @param {Interpretation} model
 * @param {Depths} depths
 * @returns {Crossplot}
 */
function pickett(model, depths) {
  const line = new WaterLine(model, depths);
  return {
    x: {
      title: "Resistivity at one Rw (ohm.m)",
      values: line.resistivity,
      axis: new Axis(0.1, 1000, true),
    },
    y: {
      title: "Porosity (v/v)",
      values: model.workings.find("porosity"),
      axis: new Axis(0.01, 1, true),
    },
    isByShale: true,
    overlay: (pen, x, y) => line.paint(pen, x, y),
    grip: (at, x, y) => line.grip(at, x, y),
  };
}

/**
 * @param {Interpretation} model
 * @returns {Crossplot}
 */
function porosityPermeability(model) {
  const { core } = model.well;
  const [porosity, permeability] = [model.curve("total_porosity"), model.curve("permeability")];
  return {
    x: { title: "Total porosity (v/v)", values: porosity?.values, axis: new Axis(0, 0.4) },
    y: {
      title: "Permeability (mD)",
      values: permeability?.values,
      axis: new Axis(0.001, 1e5, true),
    },
    overlay(pen, x, y) {
      const [pores, flow] = [core.find("porosity"), core.find("permeability_md")];
      if (!pores || !flow) return;
      pores.forEach((own, plug) => {
        if (own >= 0 && flow[plug] > 0)
          dot(pen, x.pixel(own), y.pixel(flow[plug]), 2, "#0000", ALERT);
      });
      dot(pen, x.start + 12, y.end + 12, 2.5, "#0000", ALERT);
      write(pen, "core plugs", x.start + 20, y.end + 12, { halo: true });
    },
  };
}

/**
 * @param {Interpretation} model
 * @returns {Crossplot}
 */
function shaleLK({ workings }) {
  return {
    x: { title: "L", values: workings.find("l"), axis: new Axis(0.9, 2.2) },
    y: { title: "K", values: workings.find("k"), axis: new Axis(0.5, 1.3) },
    isByShale: true,
    overlay(pen, x, y) {
      for (const [name, { l, k }] of Object.entries(conventions.minerals)) {
        dot(pen, x.pixel(l), y.pixel(k), 3, "#fff", INK);
        const isLeft = l < 1.22;
        write(pen, name, x.pixel(l) + (isLeft ? -6 : 6), y.pixel(k), {
          halo: true,
          align: isLeft ? "right" : "left",
        });
      }
    },
  };
}

/**
 * @param {Interpretation} model
 * @returns {Crossplot}
 */
function anyTwo(model) {
  const [x, y] = chosenCurves(model).map((curve) => {
    if (!curve) return { title: "", values: undefined, axis: new Axis(0, 1) };
    const { left, right, logarithmic } = scaleOf(curve);
    const title = curve.unit ? `${curve.mnemonic} (${curve.unit})` : curve.mnemonic;
    const axis = new Axis(Math.min(left, right), Math.max(left, right), logarithmic);
    return { title, values: curve.values, axis };
  });
  return { x, y };
}

/** @param {Interpretation} model */
export function chosenCurves(model) {
  return ["x", "y"].map(
    (side, place) => model.curve(chosen(side) || " ") ?? model.well.curves.at(place),
  );
}
