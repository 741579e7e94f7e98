/** The study's petrophysics, as the contract's JSON, with the edits made to it. */

/** @import {ParameterEdit, Place} from "./edits.js" */
/** @typedef {Record<string, any>} Parameters */
/** @typedef {{parameters?: Parameters, overrides?: Parameters[]}} Settings */

const PLACES = /** @type {const} */ (["well", "zone", "facies"]);

/**
 * @param {Settings | null} saved
 * @param {ParameterEdit[]} edits
 */
export function edited(saved, edits) {
  const { parameters = {}, overrides = [] } = structuredClone(saved ?? {});
  for (const edit of edits) {
    let table = tableFor({ parameters, overrides }, edit);
    if (!table) {
      table = Object.fromEntries(PLACES.filter((kind) => edit[kind]).map((k) => [k, [edit[k]]]));
      overrides.push(table);
    }
    const [outer, inner] = edit.key.split(".");
    table[outer] = (inner ? { ...table[outer], [inner]: edit.value } : edit.value) ?? undefined;
  }
  return { parameters, overrides };
}

/**
 * What the table for just this place says of a key; null if nothing.
 * @param {Settings | null} settings
 * @param {Place} place
 * @param {string} key
 */
export function valueAt(settings, place, key) {
  const [outer, inner] = key.split(".");
  const value = tableFor(settings ?? {}, place)?.[outer];
  return (inner ? value?.[inner] : value) ?? null;
}

/**
 * A key's JSON as a person would write it.
 * @param {any} value
 * @returns {string}
 */
export function spelt(value) {
  if (value === null) return "";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "string") return value.replace(/^(PORE_SPACE|RW_SOURCE)_/, "").toLowerCase();
  if (Array.isArray(value)) return value.map(spelt).join(", ");
  return String(value.number ?? value.curve ?? Object.keys(value)[0]);
}

/** @param {Place} place */
export function placeName(place) {
  return PLACES.flatMap((kind) => place[kind] || []).join(", ") || "the field";
}

/**
 * @param {Settings} settings
 * @param {Place} place
 */
function tableFor({ parameters, overrides = [] }, place) {
  if (PLACES.every((kind) => !place[kind])) return parameters;
  const isFor = (/** @type {Parameters} */ table) =>
    PLACES.every((kind) => (table[kind] ?? []).join("\n") === place[kind]);
  return overrides.findLast(isFor);
}
