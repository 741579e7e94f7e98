/** The seismic on the ground: a slice, and the small map that shows where the cut is. */

import { ACCENT, inPixels, MUTED, stroke } from "../drawing/pens.js";

/** @import {WellMap} from "../drawing/map.js" */
/** @import {Scene} from "./scene.js" */

/**
 * A horizon is drawn where it passes through the slice.
 * @param {WellMap} map
 * @param {Scene} scene
 */
export function showSlice(map, scene) {
  const { survey, positions, number, amplitude } = scene;
  const [east, north] = [positions.numbers("x_m"), positions.numbers("y_m")];
  const crossings = scene.horizons.map(({ at, colour }) => ({
    colour,
    pieces: survey
      .onMesh(
        positions,
        east.map((x, trace) => at(x, north[trace])),
      )
      .contour(number),
  }));
  map.beneath = (pen, x, y) => {
    scene.paintImages(pen, x, y);
    pen.lineCap = "round";
    for (const { pieces, colour } of crossings)
      stroke(pen, inPixels(pieces, x, y), colour, { width: 1.5 });
  };
  if (map.fitted) map.fit(amplitude.lattice.corners());
  map.surface.redraw();
}

/**
 * @param {WellMap} map
 * @param {Scene} scene
 */
export function showCut(map, { survey, way, positions }) {
  const line =
    way === "level"
      ? []
      : Array.from(positions.numbers("x_m"), (x, trace) => [x, positions.numbers("y_m")[trace]]);
  const outline = survey.isLine ? line : survey.onMesh(positions, []).corners();
  map.beneath = (pen, x, y) => {
    if (!survey.isLine) stroke(pen, inPixels([...outline, outline[0]], x, y), MUTED);
    stroke(pen, inPixels(line, x, y), ACCENT, { width: 2 });
  };
  if (map.fitted) map.fit(outline);
  map.surface.redraw();
}
