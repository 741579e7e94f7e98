/** What this browser shows the server: a link's key, or on a shared server the user's own token. */

const KEY = "bedset-token";

export function token() {
  return sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY) ?? "";
}

/**
 * It serves every tab, and is worthless once its server stops.
 * @param {string} key
 */
export function keepLinkKey(key) {
  sessionStorage.removeItem(KEY);
  localStorage.setItem(KEY, key);
}

/**
 * It is forgotten when the tab is closed.
 * @param {string} own
 */
export function keepOwnToken(own) {
  sessionStorage.setItem(KEY, own);
}
