/** Draws a panel of wells. */

import { Axis } from "../drawing/axis.js";
import {
  ACCENT,
  ALERT,
  across,
  down,
  EDITED,
  FAINT,
  INK,
  Labels,
  MUTED,
  RULE,
  stroke,
  trace,
  within,
  write,
} from "../drawing/pens.js";
import { zoneColour } from "../study/conventions.js";
import { brief } from "../widgets/numbers.js";

/** @import {Pen} from "../drawing/surface.js" */
/** @import {Pick} from "../study/picks.js" */
/** @import {Column} from "./columns.js" */
/** @import {Panel} from "./panel.js" */

export const HEAD = 38;
const [LEFT, MOST_FOR_NAMES, MOST_FOR_A_WELL] = [52, 170, 330];
// Of a well's share of the width, what its logs take. The rest joins it to the next.
const FILLED = 0.7;

/**
 * @param {Pen} pen
 * @param {Panel} panel
 */
export function paintPanel(pen, panel) {
  const { columns, axis, surface, flatOn } = panel;
  const { width, height } = surface;
  const last = columns.at(-1);
  if (!last) {
    write(pen, "Pick wells on the map.", width / 2, height / 2, { colour: MUTED, align: "center" });
    return;
  }
  const names = Math.max(0, ...last.picks.map((pick) => pen.measureText(pick.name).width));
  const room = width - LEFT - Math.min(names + 16, MOST_FOR_NAMES);
  const share = Math.min(room / (columns.length - 1 + FILLED), MOST_FOR_A_WELL);
  axis.over(HEAD, height);
  for (const [at, column] of columns.entries()) {
    column.left = Math.round(LEFT + at * share);
    column.width = Math.round(share * FILLED);
    paintHeading(pen, column, column.well.label === panel.choice.well ? ACCENT : INK);
    if (at) paintDistance(pen, columns[at - 1], column);
  }
  within(pen, [0, HEAD, width, height], () => {
    for (const [at, column] of columns.entries()) {
      if (at) paintJoins(pen, axis, columns[at - 1], column);
      if (at) paintJoins(pen, axis, column, columns[at - 1]);
      paintColumn(pen, axis, column);
    }
    for (const column of columns) {
      for (const pick of column.picks)
        paintPick(pen, axis, column, pick, pick === panel.chosen?.pick);
    }
    paintSuggestion(pen, panel);
    paintNames(pen, axis, columns);
  });
  for (const depth of axis.ticks().filter((one) => Math.abs(axis.pixel(one) - HEAD) > 6)) {
    write(pen, brief(depth, 6), LEFT - 7, axis.pixel(depth), { align: "right" });
    across(pen, axis.pixel(depth), LEFT - 4, LEFT, MUTED);
  }
  across(pen, HEAD - 1, 0, width, RULE);
  write(pen, flatOn ? "Below" : "TVDSS", LEFT - 7, 12, { align: "right", colour: MUTED });
  write(pen, flatOn ? "top, m" : "m", LEFT - 7, 26, { align: "right", colour: MUTED });
  surface.declare({ y: axis, x: new Axis(0, 1).over(LEFT, LEFT + share) });
}

/**
 * @param {Pen} pen
 * @param {Column} column
 * @param {string} colour
 */
function paintHeading(pen, { left, width, well, lines, isFlattened }, colour) {
  const title = isFlattened ? well.label : `${well.label} (no such top)`;
  within(pen, [left - 0.2 * width, 0, left + 1.2 * width, HEAD], () => {
    write(pen, title, left + width / 2, 12, { align: "center", colour });
  });
  for (const [at, line] of lines.entries()) {
    if (!line || width < 70) continue;
    const middle = left + (width * (at + 0.5)) / lines.length;
    const { curve, scale } = line;
    const [half, ends] = [width / lines.length / 2 - 4, [brief(scale.left), brief(scale.right)]];
    write(pen, curve.mnemonic, middle, 27, { align: "center", colour: scale.colour });
    const room = half - pen.measureText(curve.mnemonic).width / 2 - 3;
    if (ends.some((end) => pen.measureText(end).width > room)) continue;
    write(pen, ends[0], middle - half, 27, { colour: MUTED });
    write(pen, ends[1], middle + half, 27, { align: "right", colour: MUTED });
  }
}

/**
 * @param {Pen} pen
 * @param {Column} first
 * @param {Column} second
 */
function paintDistance(pen, first, second) {
  const apart = (/** @type {string} */ way) => first.well.along(way, 0) - second.well.along(way, 0);
  const metres = Math.hypot(apart("x_m"), apart("y_m"));
  const text = metres < 1000 ? `${Math.round(metres)} m` : `${brief(metres / 1000, 2)} km`;
  const middle = (first.left + first.width + second.left) / 2;
  if (metres >= 0 && first.width > 90)
    write(pen, text, middle, 27, { align: "center", colour: MUTED });
}

/**
 * Joins each unit of one well to the next well. If that lacks it, it thins out to the next top
 * that both have.
 * @param {Pen} pen
 * @param {Axis} axis
 * @param {Column} own
 * @param {Column} other
 */
function paintJoins(pen, axis, own, other) {
  const edge = (/** @type {Column} */ column, /** @type {number} */ md) => [
    column.left < Math.max(own.left, other.left) ? column.left + column.width : column.left,
    axis.pixel(column.hung(md)),
  ];
  for (const [place, pick] of own.picks.entries()) {
    const same = other.pick(pick.name);
    const met = own.picks
      .slice(place)
      .flatMap(({ name }) => other.pick(name) ?? [])
      .at(0);
    const isBetween = own.picks.slice(0, place).some(({ name }) => other.pick(name));
    if (!met || (same ? own.left > other.left : !isBetween)) continue;
    const tops = [edge(own, pick.md_m), edge(other, met.md_m)];
    trace(pen, [
      ...tops,
      edge(other, same ? other.baseOf(same) : met.md_m),
      edge(own, own.baseOf(pick)),
    ]);
    pen.fillStyle = zoneColour(pick.name);
    pen.fill();
    if (same) stroke(pen, tops, MUTED);
  }
}

/**
 * @param {Pen} pen
 * @param {Axis} axis
 * @param {Column} column
 */
function paintColumn(pen, axis, column) {
  const { left, width } = column;
  for (const pick of column.picks) {
    const [top, base] = [pick.md_m, column.baseOf(pick)].map((md) => axis.pixel(column.hung(md)));
    pen.fillStyle = `${zoneColour(pick.name)}70`;
    pen.fillRect(left, top, width, base - top);
  }
  down(pen, left + width / 2, HEAD, axis.end, FAINT);
  for (const x of [left, left + width]) down(pen, x, HEAD, axis.end, RULE);
  column.paintLogs(pen, axis);
}

/**
 * A carried top is dashed, and has a bar for its uncertainty.
 * @param {Pen} pen
 * @param {Axis} axis
 * @param {Column} column
 * @param {Pick} pick
 * @param {boolean} isChosen
 */
function paintPick(pen, axis, column, pick, isChosen) {
  const { left, width } = column;
  const [upper, y, lower] = [-1, 0, 1].map((side) =>
    axis.pixel(column.hung(pick.md_m + side * (pick.uncertainty_m ?? 0))),
  );
  const colour = pick.source === "edited" ? EDITED : isChosen ? ACCENT : INK;
  const thickness = isChosen ? 3 : 1;
  pen.fillStyle = `${ACCENT}${isChosen ? "22" : "66"}`;
  pen.fillRect(left, upper, isChosen ? width : 4, lower - upper);
  across(pen, y, left, left + width, colour, { thickness, isDashed: pick.source === "correlated" });
  if (!isChosen) return;
  const text = `${pick.name} ${pick.md_m.toFixed(2)}`;
  write(pen, text, left + width / 2, y - 10, { colour, align: "center", halo: true });
}

/**
 * Where the neighbours put the chosen top, if they contradict it.
 * @param {Pen} pen
 * @param {Panel} panel
 */
function paintSuggestion(pen, { chosen, suggestion, axis }) {
  if (!chosen || Number.isNaN(suggestion)) return;
  const { left, width } = chosen.column;
  const y = axis.pixel(chosen.column.hung(suggestion));
  const text = `neighbours: ${suggestion.toFixed(1)}`;
  across(pen, y, left, left + width, ALERT, { isDashed: true });
  write(pen, text, left + width / 2, y - 8, { colour: ALERT, align: "center", halo: true });
}

/**
 * Each top is named to the right of the last well that has it.
 * @param {Pen} pen
 * @param {Axis} axis
 * @param {Column[]} columns
 */
function paintNames(pen, axis, columns) {
  const [labels, named] = [new Labels(), new Set()];
  for (const [fromRight, column] of columns.toReversed().entries()) {
    for (const { name, md_m } of column.picks.filter((pick) => !named.has(pick.name))) {
      const [x, y] = [column.left + column.width + 5, axis.pixel(column.hung(md_m))];
      named.add(name);
      if (!labels.claim(x, y, pen.measureText(name).width)) continue;
      write(pen, name, x, y, { colour: fromRight ? MUTED : INK, halo: true });
    }
  }
}
