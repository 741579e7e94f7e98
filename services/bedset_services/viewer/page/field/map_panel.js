/** The field's map: the wells over any grid, with contours, contacts and polygons. */

import { latestOnly } from "../calls/latest.js";
import { WellMap } from "../drawing/map.js";
import { dot, INK, inPixels, Labels, stroke, write } from "../drawing/pens.js";
import { chosen, go, linkTo, note } from "../study/address.js";
import {
  box,
  button,
  checkbox,
  fill,
  select,
  span,
  swatch,
  tellValues,
} from "../widgets/elements.js";
import { brief, counted } from "../widgets/numbers.js";
import { isOn, partSwitch } from "../widgets/parts.js";
import { contactsOf, layersOf, loadLayer, polygonsOf } from "./layers.js";

/** @import {Axis} from "../drawing/axis.js" */
/** @import {Pen} from "../drawing/surface.js" */
/** @typedef {Awaited<ReturnType<typeof loadLayer>>} Loaded */

const [NONE, POLYGON] = ["none", "#7b3fa0"];

/** @param {import("../main.js").Context} context */
export async function mapPanel({ study, signal, fail }) {
  const [wells, layers, contacts, polygons] = await Promise.all([
    study.wellheads(),
    layersOf(study),
    contactsOf(study),
    polygonsOf(study),
  ]);
  const map = new WellMap(wells, signal);
  const [readout, legend] = [box("readout"), box("legend")];
  const layer = () =>
    layers.find((one) => one.id === chosen("map")) ??
    (chosen("map") === NONE ? undefined : layers.at(0));

  /** @type {Loaded | undefined} */
  let shown;

  const load = latestOnly(async () => {
    const [own, isFirst] = [layer(), !shown];
    shown = own && (await loadLayer(study, own, chosen("deviation") === "1"));
    deviation.hidden = !shown?.hasDeviation;
    if (isFirst)
      map.fit([...map.wells.map((well) => [well.x, well.y]), ...(shown?.lattice.corners() ?? [])]);
    const unplaced = wells.length - map.wells.length;
    fill(
      legend,
      unplaced > 0 && span("", `${counted(unplaced, "well")} with no position`),
      ...new Map(
        contacts.map(({ name, colour }) => [name, span("", swatch(colour), name)]),
      ).values(),
      shown?.ramp.legend(shown.title),
    );
    map.surface.redraw();
  });

  /** @param {import("../study/address.js").Keys} keys */
  function choose(keys) {
    note(keys);
    load().catch(fail);
  }

  const toggle = (/** @type {string} */ part) => partSwitch(part, () => map.surface.redraw());

  map.beneath = (pen, x, y) => {
    map.names = isOn("Names") ? "all" : "marked";
    shown?.paint(pen, x, y);
    if (shown && isOn("Contours")) paintContours(pen, x, y, shown.contours);
    for (const { pieces, colour, width } of isOn("Contact") ? contacts : []) {
      pen.lineCap = "round";
      stroke(pen, inPixels(pieces, x, y), "#fff", { width: width + 2 });
      stroke(pen, inPixels(pieces, x, y), colour, { width });
    }
    for (const { name, points } of isOn("Polygons") ? polygons : []) {
      const pixels = inPixels(points, x, y);
      stroke(pen, pixels, POLYGON, { width: 1.5 });
      write(pen, name, pixels[0][0] + 4, pixels[0][1] - 8, { colour: POLYGON, halo: true });
    }
    if (shown) paintEntries(pen, x, y, shown, map.wells);
  };
  map.colourOf = (well) => {
    const own = shown?.wells.find((row) => row.label === well.label);
    return own && shown ? shown.ramp.colour(own.value) : "#fff";
  };
  map.onClick = (well) => well && go(linkTo({ view: "well", well: well.label }));
  map.onHover = (well, x, y) => {
    const own = shown?.wells.find((row) => row.label === well?.label);
    const value = shown?.valueAt(x, y);
    tellValues(readout, [
      Number.isFinite(x) && `X ${x.toFixed(0)} Y ${y.toFixed(0)}`,
      Number.isFinite(value) && `Map ${brief(value, 5)} ${shown?.unit}`,
      own ? `${own.label} ${brief(own.value, 5)} ${shown?.unit}` : well?.label,
    ]);
  };

  const options = layers.map(({ id, title }) => [id, title]);
  const deviation = checkbox("Its deviation", chosen("deviation") === "1", (checked) =>
    choose({ deviation: checked ? 1 : "" }),
  );
  const toolbar = box(
    "toolbar",
    select("Grid", [...options, [NONE, "Wells alone"]], layer()?.id ?? NONE, (id) =>
      choose({ map: id }),
    ),
    deviation,
    layers.length > 0 && toggle("Contours"),
    contacts.length > 0 && toggle("Contact"),
    polygons.length > 0 && toggle("Polygons"),
    toggle("Names"),
    button("Fit", () => map.fit()),
  );
  await load();
  return { map, element: box("column grow", toolbar, map.element, box("foot", readout, legend)) };
}

/**
 * Every other contour is labelled, where there is room.
 * @param {Pen} pen
 * @param {Axis} x
 * @param {Axis} y
 * @param {Loaded["contours"]} contours
 */
function paintContours(pen, x, y, contours) {
  const labels = new Labels();
  for (const { pieces } of contours)
    stroke(pen, inPixels(pieces, x, y), `${INK}55`, { width: 0.7 });
  for (const [place, { level, pieces }] of contours.entries()) {
    const ends = inPixels(pieces, x, y);
    const inView = ends.filter(
      ([across, up]) => across > 30 && across < x.end - 30 && up > 15 && up < y.start - 15,
    );
    const spot = inView[Math.floor(inView.length * 0.37)];
    if (place % 2 || inView.length < 24 || !labels.claim(spot[0] - 25, spot[1], 50)) continue;
    write(pen, brief(level, 5), spot[0], spot[1], { align: "center", halo: true });
  }
}

/**
 * A line from each wellhead to where its well meets the zone.
 * @param {Pen} pen
 * @param {Axis} x
 * @param {Axis} y
 * @param {Loaded} shown
 * @param {import("../study/study.js").Wellhead[]} wells
 */
function paintEntries(pen, x, y, shown, wells) {
  const heads = new Map(wells.map((well) => [well.label, [x.pixel(well.x), y.pixel(well.y)]]));
  for (const row of shown.wells) {
    const [head, entry] = [heads.get(row.label), [x.pixel(row.x_m), y.pixel(row.y_m)]];
    if (!head || Math.hypot(head[0] - entry[0], head[1] - entry[1]) < 5) continue;
    stroke(pen, [head, entry], INK);
    dot(pen, entry[0], entry[1], 2.2, INK);
  }
}
