/** The tracks at the left: depth, and the zones, whose tops can be dragged. */

import { across, INK, MUTED, write } from "../../drawing/pens.js";
import { zoneColour } from "../../study/conventions.js";
import { picksOf, place } from "../../study/picks.js";
import { box, span } from "../../widgets/elements.js";
import { GRIP, narrowHeading } from "./track.js";

/** @import {Depths} from "../depths.js" */
/** @import {Track} from "./track.js" */

/**
 * A drag down it zooms to the depths that it passes.
 * @param {Depths} depths
 * @param {(from: number, to: number) => void} mark Shows those depths meanwhile.
 * @returns {Track}
 */
export function depthTrack(depths, mark) {
  const { axis } = depths;
  return {
    heading: box("heading depth", span("", depths.isVertical ? "TVDSS" : "MD"), span("muted", "m")),
    paint({ pen }, left, width) {
      const ticks = axis.ticks();
      const decimals = ticks[1] - ticks[0] < 0.099 ? 2 : ticks[1] - ticks[0] < 0.99 ? 1 : 0;
      for (const depth of ticks.filter((one) => axis.pixel(one) > 5)) {
        const y = axis.pixel(depth);
        across(pen, y, left + width - 4, left + width, MUTED);
        write(pen, depth.toFixed(decimals), left + width - 7, y, { align: "right", colour: INK });
      }
    },
    grip(_, from) {
      let to = from;
      return {
        cursor: "zoom-in",
        move(_, y) {
          to = y;
          mark(from, to);
          return `${Math.abs(axis.value(to) - axis.value(from)).toFixed(1)} m`;
        },
        end() {
          mark(NaN, NaN);
          if (Math.abs(to - from) > GRIP) depths.show(axis.value(from), axis.value(to));
        },
      };
    },
  };
}

/**
 * @param {import("../interpretation.js").Interpretation} model
 * @param {Depths} depths
 * @returns {Track}
 */
export function zonesTrack(model, depths) {
  const { well, edits } = model;
  return {
    heading: narrowHeading("Zone", "zones"),
    read: (row) =>
      model.zones.findLast(
        (zone) => zone.top_md_m <= well.md[row] && well.md[row] < (zone.base_md_m ?? Infinity),
      )?.name,
    paint({ pen, height }, left, width) {
      for (const { name, top_md_m, base_md_m } of model.zones) {
        const top = Math.max(depths.pixel(top_md_m), 0);
        const base = Math.min(base_md_m === undefined ? height : depths.pixel(base_md_m), height);
        pen.fillStyle = zoneColour(name);
        if (base > top) pen.fillRect(left, top, width, base - top);
        if (base - top < pen.measureText(name).width + 6) continue;
        write(pen, name, left + width / 2, (top + base) / 2, { align: "center", upright: true });
      }
    },
    grip(_, y) {
      const pick = picksOf(well, edits).findLast(
        (one) => Math.abs(depths.pixel(one.md_m) - y) <= GRIP,
      );
      const gesture = {};
      return (
        pick && {
          cursor: "row-resize",
          move(_, to) {
            const md = depths.mdAt(depths.axis.value(to));
            place(edits, well, pick, md, gesture);
            return `${pick.name} ${md.toFixed(2)} m`;
          },
        }
      );
    },
  };
}
