/** The wells with their totals, for the whole well or for one zone. */

import { chosen, linkTo, note } from "../study/address.js";
import { plain } from "../study/names.js";
import { TOTALS } from "../well/totals.js";
import { box, element, link, named, select, span } from "../widgets/elements.js";
import { Listing } from "../widgets/listing.js";
import { counted } from "../widgets/numbers.js";

const PARTS = new Map([
  ["core", "core"],
  ["tops", "tops"],
  ["trajectory", "survey"],
]);

/**
 * @param {import("../study/study.js").Study} study
 * @param {(labels: string[]) => void} mark Rings wells on the map.
 */
export async function wellsTable(study, mark) {
  const [wells, whole, zoned] = await Promise.all([
    study.wellheads(),
    study.rows("well-totals"),
    study.rows("totals"),
  ]);
  const totals = [...whole, ...zoned].filter((row) => row.facies === "all");
  /** @type {string[]} */
  let found = [];
  const listing = new Listing(
    "Wells",
    [
      {
        key: "label",
        text: "Well",
        show: (row) => link(linkTo({ view: "well", well: row.label }), row.label),
      },
      { key: "has", text: "Has", show: (row) => span("muted", row.has) },
      ...(totals.length
        ? TOTALS
        : [
            { key: "x", text: "X", decimals: 0 },
            { key: "y", text: "Y", decimals: 0 },
          ]),
    ],
    (line, row) => {
      line.title = row.label;
      line.onpointerenter = () => mark([row.label]);
      line.onpointerleave = () => mark(found);
    },
  );
  const search = element("input", {
    type: "search",
    placeholder: "Find a well",
    ariaLabel: "Find a well",
    value: chosen("find"),
  });
  const zones = select(
    "Zone",
    [
      ["all", "Whole well"],
      ...named(zoned.map((row) => row.zone).filter((zone) => zone !== "all")),
    ],
    chosen("zone"),
    show,
  );
  const count = span("muted");

  function show() {
    note({ find: search.value, zone: zones.value === "all" ? "" : zones.value });
    const byWell = new Map(
      totals.filter((row) => row.zone === zones.value).map((row) => [row.label, row]),
    );
    const rows = wells
      .filter((well) => plain(well.label).includes(plain(search.value)))
      .map((well) => ({
        ...byWell.get(well.label),
        ...well,
        has: well.parts.flatMap((part) => PARTS.get(part) ?? []).join(", "),
      }));
    listing.show(rows);
    count.textContent = counted(rows.length, "well");
    found = search.value ? rows.map((row) => row.label) : [chosen("well")];
    mark(found);
  }

  search.oninput = show;
  zones.hidden = zones.length < 2;
  show();
  return box("column wells", box("toolbar", search, zones, count), box("scroll", listing.element));
}
