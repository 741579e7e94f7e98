/** Builds elements. A string only ever becomes text, so no name from a file can be markup. */

/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {string[]} Option A value, and its text. */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @param {Child[]} children
 */
export function element(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  return fill(made, ...children);
}

/**
 * @template {Element} Parent
 * @param {Parent} parent
 * @param {Child[]} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.flatMap((child) => child || []));
  return parent;
}

/**
 * @param {string} className
 * @param {Child[]} children
 */
export function box(className, ...children) {
  return element("div", { className }, ...children);
}

/**
 * @param {string} className
 * @param {Child[]} children
 */
export function span(className, ...children) {
  return element("span", { className }, ...children);
}

/**
 * @param {string} href
 * @param {Child[]} children
 */
export function link(href, ...children) {
  return element("a", { href }, ...children);
}

/**
 * @param {string} text
 * @param {() => void} onclick
 * @param {Partial<HTMLButtonElement>} [properties]
 */
export function button(text, onclick, properties = {}) {
  return element("button", { type: "button", onclick, ...properties }, text);
}

/**
 * @param {string} ariaLabel
 * @param {Option[]} options
 * @param {string} value
 * @param {(value: string) => void} onChoice
 */
export function select(ariaLabel, options, value, onChoice) {
  const list = element("select", { ariaLabel, onchange: () => onChoice(list.value) });
  return offer(list, options, value);
}

/**
 * Gives a list new options. The first is chosen unless `value` is among them.
 * @param {HTMLSelectElement} list
 * @param {Option[]} options
 * @param {string} value
 */
export function offer(list, options, value) {
  fill(list, ...options.map(([own, text]) => element("option", { value: own }, text)));
  if (options.some(([own]) => own === value)) list.value = value;
  return list;
}

/**
 * Options that are their own text.
 * @param {Iterable<string>} names
 * @returns {Option[]}
 */
export function named(names) {
  return [...new Set(names)].map((name) => [name, name]);
}

/**
 * A row of buttons, of which one is down.
 * @param {Record<string, string>} texts By value.
 * @param {string} value
 * @param {(value: string) => void} onChoice
 */
export function segments(texts, value, onChoice) {
  const options = Object.entries(texts);
  const press = (/** @type {string} */ chosen) => {
    for (const [place, [own]] of options.entries()) {
      buttons[place].ariaPressed = String(own === chosen);
    }
  };
  const buttons = options.map(([own, text]) =>
    button(text, () => {
      press(own);
      onChoice(own);
    }),
  );
  press(value);
  return box("segments", ...buttons);
}

/**
 * @param {string} text
 * @param {boolean} checked
 * @param {(checked: boolean) => void} onChange
 */
export function checkbox(text, checked, onChange) {
  const input = element("input", { type: "checkbox", checked });
  input.onchange = () => onChange(input.checked);
  return element("label", { className: "check" }, input, text);
}

/**
 * @param {string} text
 * @param {Child[]} controls
 */
export function labelled(text, ...controls) {
  return box("labelled", span("muted", text), ...controls);
}

/**
 * Shows some values side by side.
 * @param {HTMLElement} readout
 * @param {(string | false | undefined)[]} texts
 */
export function tellValues(readout, texts) {
  fill(readout, ...texts.map((text) => text && span("", text)));
}

/** @param {string} colour */
export function swatch(colour) {
  const patch = span("swatch");
  patch.style.background = colour;
  return patch;
}

/**
 * Whether a key is meant for a control, and so is no shortcut.
 * @param {KeyboardEvent} event
 */
export function isTyping({ target }) {
  return target instanceof HTMLElement && target.matches("input:not([type=checkbox]), select");
}
