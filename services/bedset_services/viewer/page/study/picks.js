/** A well's tops with the edits made to them. */

/** @import {Edits, PickEdit} from "./edits.js" */
/** @import {Top, Well} from "./well.js" */
/** @typedef {Top & {stored?: Top}} Pick `stored` is the top as the run has it. */

/**
 * From the shallowest down.
 * @param {Well} well
 * @param {Edits} edits
 * @returns {Pick[]}
 */
export function picksOf(well, edits) {
  /** @type {Pick[]} */
  let picks = well.tops.map((top) => ({ ...top, stored: top }));
  for (const edit of editsOf(well, edits)) {
    const stored = storedTop(well, edit);
    picks = picks.filter((pick) => !stored || pick.stored !== stored);
    if (edit.md_m === null) continue;
    const base_md_m = stored?.base_md_m;
    picks.push({ name: edit.top, md_m: edit.md_m, base_md_m, source: "edited", stored });
  }
  return picks.sort((a, b) => a.md_m - b.md_m);
}

/**
 * A warning for each top that an edit has put below one that it lay above.
 * @param {Pick[]} picks From the shallowest down.
 */
export function crossings(picks) {
  const was = (/** @type {Pick} */ pick) => pick.stored?.md_m ?? NaN;
  return picks.flatMap((pick) => {
    const passed = picks.find((one) => one.md_m < pick.md_m && was(one) > was(pick));
    return passed ? `${pick.name} is now below ${passed.name}.` : [];
  });
}

/**
 * Puts a top at a depth, to the centimetre, or with null removes it.
 * @param {Edits} edits
 * @param {Well} well
 * @param {{name: string, stored?: Top}} pick
 * @param {number | null} md
 * @param {object} [gesture]
 */
export function place(edits, well, { name, stored }, md, gesture) {
  const edit = {
    well: well.label,
    top: name,
    md_m: md === null || md === stored?.md_m ? md : Math.max(Math.round(md * 100) / 100, 0),
    was_md_m: stored?.md_m ?? null,
    is_repeated: well.tops.filter((top) => top.name === name).length > 1,
  };
  edits.setTop(edit, gesture);
}

/**
 * The edits as PreviewWell takes them.
 * @param {Well} well
 * @param {Edits} edits
 */
export function topEdits(well, edits) {
  return editsOf(well, edits)
    .filter((edit) => edit.md_m !== null || storedTop(well, edit))
    .map((edit) => ({
      name: edit.top,
      md_m: edit.md_m,
      remove: edit.md_m === null,
      from_md_m: edit.is_repeated ? edit.was_md_m : null,
    }));
}

/**
 * @param {Well} well
 * @param {Edits} edits
 */
function editsOf(well, edits) {
  return edits.draft.tops.filter((edit) => edit.well === well.label);
}

/**
 * @param {Well} well
 * @param {PickEdit} edit
 */
function storedTop(well, edit) {
  return well.tops.find(
    (top) => top.name === edit.top && (!edit.is_repeated || top.md_m === edit.was_md_m),
  );
}
