/** The list from which the user picks curves and their scales. The address keeps the choice. */

import { allChosen, note } from "../study/address.js";
import { box, button, checkbox, element, fill, span } from "../widgets/elements.js";
import { brief, typedNumber } from "../widgets/numbers.js";
import { scaleOf, usualCurves } from "./tracks/layout.js";

/** @import {Curve} from "../study/well.js" */

const UNSCALED = /^(FACIES_PROB|RESERVOIR|PAY)$/;

/**
 * @param {import("./interpretation.js").Interpretation} model
 * @param {() => void} onChange
 */
export function curveChooser(model, onChange) {
  const list = box("chooser");
  list.popover = "auto";

  /** @param {import("../study/address.js").Keys} keys */
  function choose(keys) {
    note(keys);
    onChange();
  }

  /**
   * @param {Curve} curve
   * @param {boolean} isUsual
   */
  function row(curve, isUsual) {
    const [key, { mnemonic }] = [isUsual ? "hide" : "add", curve];
    const isShown = allChosen(key).includes(mnemonic) !== isUsual;
    const check = checkbox(mnemonic, isShown, (checked) => {
      const others = allChosen(key).filter((one) => one !== mnemonic);
      choose({ [key]: checked === isUsual ? others : [...others, mnemonic] });
    });
    const hasScale = !Object.keys(curve.names).length && !UNSCALED.test(mnemonic);
    const about = span("muted", curve.description || curve.family.replaceAll("_", " "));
    return box(
      "row",
      check,
      about,
      ...(hasScale ? [...ends(curve), span("muted", curve.unit)] : []),
    );
  }

  /** @param {Curve} curve */
  function ends(curve) {
    const inputs = ["left", "right"].map((side) =>
      element("input", { ariaLabel: `${curve.mnemonic} ${side}`, onchange: change }),
    );
    function show() {
      const { left, right } = scaleOf(curve);
      [inputs[0].value, inputs[1].value] = [brief(left, 6), brief(right, 6)];
    }
    function change() {
      const own = [...inputs.map((input) => typedNumber(input.value)), curve.mnemonic].join("_");
      const others = allChosen("scale").filter(
        (one) => one.split("_").slice(2).join("_") !== curve.mnemonic,
      );
      choose({ scale: [...others, own] });
      show();
    }
    show();
    return inputs;
  }

  function lay() {
    const usual = usualCurves(model);
    const others = model.curves.filter((curve) => !usual.includes(curve));
    const reset = button("Back to the usual", () => {
      choose({ hide: [], add: [], scale: [] });
      lay();
    });
    fill(
      list,
      ...usual.map((one) => row(one, true)),
      ...others.map((one) => row(one, false)),
      reset,
    );
  }

  const opener = button("Curves…", lay, { popoverTargetElement: list });
  return box("", opener, list);
}
