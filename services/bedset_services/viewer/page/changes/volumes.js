/** The volumes in place, and how they differ from those of an earlier run. */

import { box, element, span } from "../widgets/elements.js";
import { brief, signed } from "../widgets/numbers.js";

const KINDS = [
  { name: "oil", unit: "sm3", title: "oil in place", size: 1e6, sizeName: "million Sm³" },
  { name: "gas", unit: "sm3", title: "gas in place", size: 1e9, sizeName: "billion Sm³" },
  {
    name: "hydrocarbon",
    unit: "m3",
    title: "hydrocarbon pore volume",
    size: 1e6,
    sizeName: "million m³",
  },
  { name: "bulk", unit: "m3", title: "rock above the contact", size: 1e6, sizeName: "million m³" },
];

/**
 * @param {any} results
 * @param {any} [earlier]
 */
export function volumeTiles(results, earlier) {
  const [now, before] = [volumesIn(results), volumesIn(earlier)];
  return [...new Set([...now.keys(), ...before.keys()])].flatMap((reservoir) =>
    KINDS.flatMap(({ name, unit, title, size, sizeName }) => {
      const [key, volumes] = [`${name}_${unit}`, now.get(reservoir) ?? {}];
      const [value, was] = [volumes[key], before.get(reservoir)?.[key] ?? NaN];
      if (!value && !was) return [];
      const [low, high] = ["p90", "p10"].map((case_) => volumes[`${name}_${case_}_${unit}`] / size);
      const figure = element("output", { name: key }, brief(value / size, 4));
      const percent = signed(100 * (value / was - 1), 1);
      const change =
        was && percent
          ? `${percent}%, from ${brief(was / size, 4)}`
          : was && value
            ? "Unchanged"
            : `Was ${brief(was / size, 4)}`;
      return box(
        "tile",
        span("muted", `${reservoir}: ${title}`),
        box("figure", figure, span("muted", sizeName)),
        Number.isFinite(low) && box("muted", `P90 ${brief(low)} to P10 ${brief(high)}`),
        earlier && box(change === "Unchanged" ? "muted" : "change", change),
      );
    }),
  );
}

/**
 * @param {any} results
 * @returns {Map<string, Record<string, number>>}
 */
function volumesIn(results) {
  /** @type {any[]} */
  const reservoirs = results?.volumetrics?.reservoirs ?? [];
  return new Map(reservoirs.map((one) => [one.reservoir.name, one.volumes]));
}
