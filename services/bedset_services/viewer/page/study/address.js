/** The address names the view: every choice in it is a key after the "#". */

/** @typedef {Record<string, string | number | string[] | null | undefined>} Keys */

/** What `noteSoon` has yet to note, and in which address. */
let waiting = { at: "", keys: {}, timer: 0 };

function present() {
  return new URLSearchParams(location.hash.slice(1));
}

/** @param {string} key */
export function chosen(key) {
  return present().get(key) ?? "";
}

/** @param {string} key */
export function allChosen(key) {
  return present().getAll(key);
}

/**
 * NaN if the address has no such number.
 * @param {string} key
 */
export function chosenNumber(key) {
  return Number.parseFloat(chosen(key));
}

/**
 * Notes a choice within the view, which is not drawn afresh.
 * @param {Keys} keys
 */
export function note(keys) {
  const isPending = waiting.at === location.hash;
  history.replaceState(null, "", changed(keys));
  if (isPending) waiting.at = location.hash;
}

/**
 * `note`, once a gesture rests, since browsers limit how often an address may change.
 * @param {Keys} keys
 */
export function noteSoon(keys) {
  const earlier = waiting.at === location.hash ? waiting.keys : {};
  const flush = () => {
    if (waiting.at === location.hash) note(waiting.keys);
    waiting.keys = {};
  };
  clearTimeout(waiting.timer);
  waiting = { at: location.hash, keys: { ...earlier, ...keys }, timer: setTimeout(flush, 120) };
}

/**
 * The present address with other choices. An empty one is left out.
 * @param {Keys} keys
 * @param {URLSearchParams} [all]
 */
export function changed(keys, all = present()) {
  for (const [key, value] of Object.entries(keys)) {
    all.delete(key);
    for (const one of [value ?? []].flat()) if (one !== "") all.append(key, String(one));
  }
  return `#${String(all).replaceAll("%2F", "/")}`;
}

/**
 * The address of a view of this study.
 * @param {Keys} keys
 */
export function linkTo(keys) {
  return changed({ study: chosen("study"), ...keys }, new URLSearchParams());
}

/** @param {string} address */
export function go(address) {
  location.hash = address;
}
