/** The cross-plot beside the logs, and its choices. */

import { chosen, note } from "../study/address.js";
import { box, button, element, fill, named, select, span } from "../widgets/elements.js";
import { counted } from "../widgets/numbers.js";
import { chosenCurves, KINDS } from "./kinds.js";
import { CrossplotCanvas } from "./plot.js";

/**
 * @param {import("../well/interpretation.js").Interpretation} model
 * @param {import("../well/depths.js").Depths} depths
 * @param {AbortSignal} signal
 */
export function crossplotPanel(model, depths, signal) {
  const kind = () => (Object.hasOwn(KINDS, chosen("plot")) ? chosen("plot") : "neutron-density");
  const plotted = () => KINDS[kind()].of(model, depths);
  const canvas = new CrossplotCanvas(model, depths, plotted(), signal);
  const [controls, caption] = [box("toolbar"), element("p", { className: "muted" })];

  /** @param {import("../study/address.js").Keys} keys */
  function choose(keys) {
    note(keys);
    canvas.show(plotted(), false);
    lay();
  }

  function lay() {
    const kinds = Object.entries(KINDS).map(([key, { title }]) => [key, title]);
    const mnemonics = named(model.curves.map((curve) => curve.mnemonic));
    const sides = chosenCurves(model).map((curve, place) =>
      select(["X", "Y"][place], mnemonics, curve?.mnemonic ?? "", (name) =>
        choose({ [["x", "y"][place]]: name }),
      ),
    );
    fill(
      controls,
      select("Kind of cross-plot", kinds, kind(), (plot) => choose({ plot })),
      ...(kind() === "any" ? sides : []),
    );
    tell();
  }

  function tell() {
    const count = model.lit?.reduce((sum, one) => sum + one, 0);
    const line = kind() === "pickett" ? " Drag the water line for Rw, and its handle for m." : "";
    if (!count)
      fill(
        caption,
        `It shows the depths in view. Draw round samples to light them on the log.${line}`,
      );
    else
      fill(
        caption,
        span("lit", `${counted(count, "sample")} lit`),
        " ",
        button("Clear", () => model.light(null), { className: "link" }),
      );
  }

  lay();
  canvas.surface.canvas.ondblclick = () => choose({});
  model.addEventListener("lit", tell);
  for (const event of ["change", "place"]) {
    model.addEventListener(event, () => canvas.show(plotted(), true));
  }
  depths.addEventListener("move", () => {
    if (kind() === "pickett") canvas.show(plotted(), true);
  });
  return box("crossplot", controls, canvas.surface.element, canvas.legend, caption);
}
