/** The edits that are not yet saved, each of which can be discarded. */

import { linkTo } from "../study/address.js";
import { placeName, spelt, valueAt } from "../study/settings.js";
import { button, element, fill, link } from "../widgets/elements.js";
import { Listing } from "../widgets/listing.js";

/** @param {import("../main.js").Context} context */
export function unsavedSection({ study, edits, signal }) {
  const section = element("section");
  const listing = new Listing("Unsaved edits", [
    { key: "what", text: "Edit", show: (row) => link(row.address, row.what) },
    { key: "where", text: "For" },
    { key: "before", text: "As saved" },
    { key: "after", text: "Yours" },
    {
      key: "edit",
      text: "",
      show: (row) => button("Discard", () => edits.discard([row.edit]), { className: "link" }),
    },
  ]);

  function show() {
    const parameters = edits.draft.parameters.map((edit) => ({
      edit,
      what: edit.key,
      where: placeName(edit),
      before: spelt(valueAt(study.petrophysics, edit, edit.key)) || "unset",
      after: spelt(edit.value) || "unset",
      address: linkTo({
        view: "well",
        well: edit.well,
        zone: edit.zone,
        facies: edit.facies,
        for: edit.well ? "" : "field",
      }),
    }));
    const tops = edits.draft.tops.map((edit) => ({
      edit,
      what: edit.top,
      where: edit.well,
      before: edit.was_md_m === null ? "none" : `${edit.was_md_m} m`,
      after:
        edit.md_m === null
          ? "removed"
          : edit.md_m === edit.was_md_m
            ? "accepted"
            : `${edit.md_m} m`,
      address: linkTo({ view: "correlation", well: edit.well, top: edit.top }),
    }));
    section.hidden = !edits.count;
    fill(
      section,
      element("h2", {}, "Unsaved edits"),
      listing.show([...parameters, ...tops]).element,
    );
  }

  edits.addEventListener("change", show, { signal });
  show();
  return section;
}
