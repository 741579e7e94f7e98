/** The controls for the chosen top: its depth, accepting it, removing it, and adding another. */

import { plain } from "../study/names.js";
import { crossings, place } from "../study/picks.js";
import { box, button, element, fill, isTyping, span } from "../widgets/elements.js";

/**
 * @param {import("./panel.js").Panel} panel
 * @param {(() => void) | null} next Goes to the next pick of the queue, if there is a queue.
 * @param {AbortSignal} signal
 */
export function pickBar(panel, next, signal) {
  /** @param {number | null} md */
  function put(md) {
    const { chosen } = panel;
    if (chosen) place(panel.edits, chosen.column.well, chosen.pick, md);
  }

  const title = span("");
  const depth = element("input", {
    type: "number",
    step: "any",
    min: "0",
    ariaLabel: "Measured depth",
  });
  depth.onchange = () =>
    depth.value && depth.validity.valid ? put(depth.valueAsNumber) : update();
  const accept = button(
    "Accept",
    () => {
      if (panel.chosen?.pick.source === "correlated") put(panel.chosen.pick.md_m);
      next?.();
    },
    { title: "A: keep it where it is, and go to the next" },
  );
  const remove = button("Remove", () => put(null), { title: "Delete" });
  const skip = button("Next", () => next?.(), {
    disabled: !next,
    title: "N: the next most uncertain pick",
  });

  const names = element("datalist", { id: "top-names" });
  const name = element("input", { placeholder: "Name of a top", ariaLabel: "Top to add" });
  name.setAttribute("list", names.id);
  const add = button("Add", () => {
    panel.adding = panel.adding || !plain(name.value) ? "" : spelling(name.value.trim());
    if (!plain(name.value)) name.focus();
    update();
  });
  const hint = span("muted hint");

  function topNames() {
    return [...new Set(panel.columns.flatMap((column) => column.picks.map((pick) => pick.name)))];
  }

  /**
   * A top that the wells have keeps their spelling.
   * @param {string} typed
   */
  function spelling(typed) {
    return topNames().find((one) => plain(one) === plain(typed)) ?? typed;
  }

  function update() {
    const { chosen, adding } = panel;
    title.textContent = chosen
      ? `${chosen.pick.name} in ${chosen.column.well.label}, MD`
      : "Click a top";
    depth.value = depth.defaultValue = chosen ? chosen.pick.md_m.toFixed(2) : "";
    for (const control of [depth, remove]) control.disabled = !chosen;
    accept.disabled = !chosen || chosen.pick.source === "given";
    add.ariaPressed = String(Boolean(adding));
    const [crossed = ""] = crossings(chosen?.column.picks ?? []);
    hint.textContent = adding ? `Click where ${adding} goes` : crossed;
    hint.classList.toggle("crossed", !adding);
    fill(names, ...topNames().map((value) => element("option", { value })));
  }

  const shortcuts = new Map([
    ["a", accept],
    ["n", skip],
    ["Delete", remove],
  ]);
  const onKey = (/** @type {KeyboardEvent} */ event) => {
    if (!isTyping(event) && !event.ctrlKey && !event.metaKey) shortcuts.get(event.key)?.click();
  };
  addEventListener("keydown", onKey, { signal });
  const bar = box(
    "toolbar",
    box("row", title, depth),
    box("segments", accept, remove, skip),
    box("segments", name, add),
    names,
    hint,
  );
  return { element: bar, update };
}
