/** The grids that a run has, and how each is shown. */

import { percentiles } from "../drawing/arrays.js";
import { multiples, roundStep } from "../drawing/axis.js";
import { Lattice } from "../drawing/lattice.js";
import { AMOUNTS, DEPTHS, Ramp } from "../drawing/ramps.js";
import { idOf } from "../study/study.js";
import { words } from "../widgets/numbers.js";

/** @import {Study} from "../study/study.js" */

/**
 * @typedef {object} Layer
 * @property {string} id
 * @property {string} title
 * @property {string} grid
 * @property {string} column
 * @property {string} [table] Its wells, where they meet it.
 * @property {boolean} [isDepth]
 */

const CONTACTS = [
  { column: "contact", name: "water contact", colour: ["#0b3fd1", "#2f9be8"] },
  { column: "gas_contact", name: "gas contact", colour: ["#c8401e", "#f08a5d"] },
];

/**
 * Reservoirs first, then the maps, and then any other grid, such as a horizon.
 * @param {Study} study
 * @returns {Promise<Layer[]>}
 */
export async function layersOf(study) {
  const { maps, volumetrics } = await study.results();
  /** @type {Layer[]} */
  const layers = [];
  for (const { grid, reservoir } of volumetrics?.reservoirs ?? []) {
    const [id, { name }] = [idOf(grid), reservoir];
    layers.push({ id, grid, title: `${name}: hydrocarbon pore thickness`, column: "value" });
    layers.push({
      id: `${id}-top`,
      grid,
      title: `${name}: top`,
      column: "surface_0",
      isDepth: true,
    });
  }
  for (const { grid, table, recipe } of maps?.maps ?? []) {
    const isDepth = recipe.property === "top_tvdss_m";
    const subject = [recipe.zone, recipe.facies]
      .filter((name) => name && name !== "all")
      .join(", ");
    const title = `${subject || "Whole well"}: ${isDepth ? "top" : words(recipe.property).toLowerCase()}`;
    layers.push({ id: idOf(grid), grid, table, title, column: "value", isDepth });
  }
  // A section of flow is stored among the maps, but does not lie on the ground.
  const known = [...layers, ...(maps?.flow ?? [])].map((one) => one.grid);
  const names = [...(await study.references("maps/")), ...(await study.references("horizons/"))];
  const others = names.filter((name) => !known.includes(name));
  const kinds = await Promise.all(others.map(async (name) => (await study.resource(name)).kind));
  for (const grid of others.filter((_, place) => kinds[place] === "grid")) {
    const isDepth = grid.includes("/horizons/");
    const id = isDepth ? `horizon-${idOf(grid)}` : idOf(grid);
    layers.push({ id, grid, title: words(id), column: "value", isDepth });
  }
  return layers;
}

/**
 * A layer's values, or their standard deviation, with its colours and contours.
 * @param {Study} study
 * @param {Layer} layer
 * @param {boolean} isDeviation
 */
export async function loadLayer(study, layer, isDeviation) {
  const [grid, about, wells] = await Promise.all([
    study.grid(layer.grid),
    study.resource(layer.grid),
    layer.table ? study.table(layer.table) : null,
  ]);
  const variance = layer.column === "value" ? grid.table.find("variance") : undefined;
  const deviation = isDeviation ? variance?.map(Math.sqrt) : undefined;
  const values = deviation ?? grid.table.find(layer.column) ?? grid.table.numbers(grid.layers[0]);
  const unit = String(about.attributes.unit ?? "");
  const [low, high] = percentiles(values, [0, 100]);
  const ramp = new Ramp(layer.isDepth && !deviation ? DEPTHS : AMOUNTS, low, high);
  const lattice = new Lattice(values, grid.columns, grid.placing);
  const levels = high - low > 1e-9 ? multiples(low, high, roundStep((high - low) / 14)) : [];
  return {
    ramp,
    lattice,
    paint: lattice.image(ramp),
    valueAt: (/** @type {number} */ x, /** @type {number} */ y) => grid.at(values, x, y),
    contours: levels.map((level) => ({ level, pieces: lattice.contour(level) })),
    hasDeviation: Boolean(variance),
    unit,
    title: layer.isDepth && !deviation && unit === "m" ? "TVDSS, m" : unit,
    wells: deviation ? [] : (wells?.rows() ?? []),
  };
}

/**
 * Where each reservoir's top meets its contacts, and more thinly where its base does.
 * @param {Study} study
 */
export async function contactsOf(study) {
  const contacts = [];
  for (const { grid, surfaces } of (await study.results()).volumetrics?.reservoirs ?? []) {
    const { table, columns, placing } = await study.grid(grid);
    for (const { column, name, colour } of CONTACTS) {
      for (const surface of [0, surfaces.length - 1]) {
        const depths = table.numbers(column);
        const heights = table.numbers(`surface_${surface}`).map((own, node) => depths[node] - own);
        const pieces = new Lattice(heights, columns, placing).contour(0);
        const title = `${name} on the ${surface ? "base" : "top"}`;
        contacts.push({
          name: title,
          colour: colour[Number(surface > 0)],
          width: surface ? 1.2 : 2.2,
          pieces,
        });
      }
    }
  }
  return contacts.filter((one) => one.pieces.length);
}

/**
 * Each uploaded outline or fault trace, as the points of one broken line.
 * @param {Study} study
 */
export async function polygonsOf(study) {
  const names = await study.references("polygons/");
  const tables = await Promise.all(names.map((name) => study.table(name)));
  return tables.map((table, place) => ({
    name: idOf(names[place]),
    points: table.rows().flatMap((row, at, rows) => {
      const isNew = at > 0 && row.polygon !== rows[at - 1].polygon;
      return [...(isNew ? [[NaN, NaN]] : []), [row.x_m, row.y_m]];
    }),
  }));
}
