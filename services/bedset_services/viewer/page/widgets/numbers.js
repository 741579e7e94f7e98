/** Numbers as people read and type them. */

const NONE = "–";

/**
 * @param {number | null | undefined} value
 * @param {number} decimals
 */
export function fixed(value, decimals) {
  return Number.isFinite(value) ? Number(value).toFixed(decimals) : NONE;
}

/**
 * To some significant figures, but never rounding the whole part.
 * @param {number | null | undefined} value
 */
export function brief(value, figures = 3) {
  if (!Number.isFinite(value)) return NONE;
  const number = Number(value);
  const isLarge = Math.abs(number) >= 10 ** figures;
  return String(isLarge ? Math.round(number) : Number(number.toPrecision(figures)));
}

/**
 * A change, with its sign; nothing if it rounds to none.
 * @param {number} change
 * @param {number} decimals
 */
export function signed(change, decimals) {
  const size = Math.abs(change).toFixed(decimals);
  return Number(size) ? `${change > 0 ? "+" : "−"}${size}` : "";
}

/**
 * NaN unless the text is one number. A comma is a decimal mark, unless it may part thousands.
 * @param {string} text
 */
export function typedNumber(text) {
  if (!text.trim() || /^\s*-?[1-9]\d{0,2},\d{3}\s*$/.test(text)) return NaN;
  return Number(text.replace(",", ".").replace("−", "-"));
}

/**
 * A key, such as "net_pay_m", in words.
 * @param {string} key
 */
export function words(key) {
  const text = key.replace(/_m$/, "").replace(/[_-]/g, " ");
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
