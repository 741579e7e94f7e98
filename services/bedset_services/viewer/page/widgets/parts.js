/** The parts of a picture that can be switched off. The address keeps the choice. */

import { allChosen, note } from "../study/address.js";
import { checkbox } from "./elements.js";

/** @param {string} part */
export function isOn(part) {
  return !allChosen("off").includes(part);
}

/**
 * @param {string} part
 * @param {() => void} onChange
 */
export function partSwitch(part, onChange) {
  return checkbox(part, isOn(part), (checked) => {
    const others = allChosen("off").filter((one) => one !== part);
    note({ off: checked ? others : [...others, part] });
    onChange();
  });
}
