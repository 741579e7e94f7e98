/** The studies that the caller may read, to choose from. */

import { call } from "../calls/bridge.js";
import { linkTo } from "../study/address.js";
import { box, element, link } from "../widgets/elements.js";
import { Listing } from "../widgets/listing.js";

export async function studiesView() {
  const fields = await pages("ListFields", {}, "fields");
  const lists = fields.map(({ name }) =>
    pages("ListResources", { parent: `${name}/studies`, kind: "study" }, "resources"),
  );
  const rows = (await Promise.all(lists)).flat().map(({ name, create_time, lineage }) => ({
    name,
    study: name.split("/")[3],
    field: name.split("/")[1],
    saved: create_time.slice(0, 16).replace("T", " "),
    author: lineage.caller,
  }));
  document.title = "Bedset";
  if (!rows.length) return box("empty", "There is no study that you may read. Run one first.");
  const listing = new Listing("Studies", [
    { key: "field", text: "Field", show: (row) => link(linkTo({ study: row.name }), row.field) },
    { key: "study", text: "Study" },
    { key: "saved", text: "Saved (UTC)" },
    { key: "author", text: "By" },
  ]);
  return box("sheet", element("h2", {}, "Studies"), listing.show(rows).element);
}

/**
 * @param {string} method
 * @param {object} request
 * @param {string} key
 * @returns {Promise<any[]>}
 */
async function pages(method, request, key, page_token = "") {
  const page = await call(`CatalogService/${method}`, { ...request, page_token });
  const rest = page.next_page_token ? await pages(method, request, key, page.next_page_token) : [];
  return [...page[key], ...rest];
}
