/** The parameters, and the choice of where a change to one holds. */

import { note } from "../study/address.js";
import { conventions } from "../study/conventions.js";
import { box, checkbox, element, named, offer, segments, select } from "../widgets/elements.js";
import { words } from "../widgets/numbers.js";
import { ParameterRow } from "./row.js";
import { GROUPS } from "./titles.js";

/**
 * @param {import("../well/interpretation.js").Interpretation} model
 * @param {AbortSignal} signal
 */
export function parametersPanel(model, signal) {
  const known = Object.values(GROUPS).flatMap(Object.keys);
  const others = Object.keys(conventions.parameters).filter((key) => !known.includes(key));
  /** @type {typeof GROUPS} */
  const all = { ...GROUPS, Other: Object.fromEntries(others.map((key) => [key, [words(key)]])) };
  const groups = Object.entries(all).map(([title, members]) => {
    const rows = Object.entries(members).map(
      ([key, called]) => new ParameterRow(model, key, called),
    );
    return {
      rows,
      section: element("section", {}, element("h3", {}, title), ...rows.map((row) => row.element)),
    };
  });
  let showsUnused = false;

  function update() {
    for (const { rows, section } of groups) {
      for (const row of rows) row.update(showsUnused);
      section.hidden = rows.every((row) => row.element.hidden);
    }
  }

  const unused = checkbox("Show those that this well does not use", false, (checked) => {
    showsUnused = checked;
    update();
  });
  const list = box("scroll parameters", ...groups.map((group) => group.section), unused);
  for (const event of ["change", "place"]) model.addEventListener(event, update);
  model.edits.addEventListener("change", update, { signal });
  for (const { section } of groups) section.hidden = true;
  return { list, place: placeChooser(model) };
}

/**
 * @param {import("../well/interpretation.js").Interpretation} model
 */
function placeChooser(model) {
  const { place, well } = model;

  /** @param {Partial<typeof place>} change */
  function choose(change) {
    Object.assign(place, change);
    note({ for: place.well ? "" : "field", zone: place.zone, facies: place.facies });
    model.dispatchEvent(new Event("place"));
  }

  const zones = select("Zone", [], "", (zone) => choose({ zone }));
  const facies = select("Facies", [], "", (name) => choose({ facies: name }));

  function offerNames() {
    const zoneNames = [...model.zones.map((zone) => zone.name), place.zone].filter(Boolean);
    const faciesNames = [...Object.values(model.curve("facies")?.names ?? {}), place.facies];
    offer(zones, [["", "All zones"], ...named(zoneNames)], place.zone);
    offer(facies, [["", "All facies"], ...named(faciesNames.filter(Boolean))], place.facies);
  }

  offerNames();
  model.addEventListener("change", offerNames);
  const scope = segments(
    { field: "Field", well: "This well" },
    place.well ? "well" : "field",
    (own) => choose({ well: own === "well" ? well.label : "" }),
  );
  return box("place", element("h3", {}, "A change holds for"), box("row", scope, zones, facies));
}
