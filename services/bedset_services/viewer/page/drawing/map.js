/** A map of the wells, north up, over whatever is painted beneath them. */

import { brief } from "../widgets/numbers.js";
import { extent } from "./arrays.js";
import { Axis, roundStep } from "./axis.js";
import { ACCENT, dot, INK, Labels, stroke, write } from "./pens.js";
import { Surface, zoomOf } from "./surface.js";

/** @import {Wellhead} from "../study/study.js" */
/** @import {Pen, Point} from "./surface.js" */

const [MARGIN, REACH, MOST_NAMED] = [24, 10, 60];

export class WellMap {
  /** @type {(pen: Pen, x: Axis, y: Axis) => void} */
  beneath = () => {};
  /** @type {(well: Wellhead) => string} */
  colourOf = () => "#fff";
  /** @type {(well: Wellhead | undefined, x: number, y: number) => void} */
  onClick = () => {};
  /** @type {(well: Wellhead | undefined, x: number, y: number) => void} */
  onHover = () => {};
  /** @type {string[]} The wells to ring, which are the first to be named. */
  marked = [];
  /** @type {"all" | "marked" | "none"} */
  names = "all";

  /**
   * @param {Wellhead[]} wells
   * @param {AbortSignal} signal
   */
  constructor(wells, signal) {
    this.wells = wells.filter((well) => Number.isFinite(well.x + well.y));
    this.x = new Axis(0, 1);
    this.y = new Axis(0, 1);
    this.surface = new Surface("Map", (pen) => this.paint(pen), signal);
    this.element = this.surface.element;
    /** @type {number[][] | null} What is kept in view, until the user moves the map. */
    this.fitted = null;
    this.whole = this.wells.map((well) => [well.x, well.y]);
    this.fit();
    this.listen();
  }

  /** @param {number[][]} [points] */
  fit(points = this.whole) {
    this.whole = points;
    this.fitted = points;
    this.surface.redraw();
  }

  listen() {
    const { surface, x, y } = this;
    const moved = () => {
      this.fitted = null;
      surface.redraw();
    };
    surface.onDrag((from) => ({
      move: (_, by) => {
        x.pan(by.x);
        y.pan(by.y);
        moved();
      },
      end: (isClick) =>
        isClick && this.onClick(this.wellAt(from), x.value(from.x), y.value(from.y)),
    }));
    surface.onWheel((at, pixels) => {
      x.zoom(at.x, zoomOf(pixels));
      y.zoom(at.y, zoomOf(pixels));
      moved();
    });
    surface.onHover((at) => {
      const well = at ? this.wellAt(at) : undefined;
      surface.canvas.style.cursor = well ? "pointer" : "";
      surface.canvas.title = well?.label ?? "";
      this.onHover(well, at ? x.value(at.x) : NaN, at ? y.value(at.y) : NaN);
    });
  }

  /** @param {Point} at */
  wellAt(at) {
    const distance = (/** @type {Wellhead} */ well) =>
      Math.hypot(this.x.pixel(well.x) - at.x, this.y.pixel(well.y) - at.y);
    const near = this.wells.filter((well) => distance(well) <= REACH);
    return near.sort((a, b) => distance(a) - distance(b)).at(0);
  }

  /** @param {Pen} pen */
  paint(pen) {
    this.frame();
    const { x, y, wells } = this;
    this.beneath(pen, x, y);
    const radius = wells.length > 100 || this.surface.width < 420 ? 2.8 : 4;
    for (const well of wells) {
      dot(pen, x.pixel(well.x), y.pixel(well.y), radius + 1.5, "#ffffffb3");
      dot(pen, x.pixel(well.x), y.pixel(well.y), radius, this.colourOf(well), INK);
    }
    const marked = wells.filter((well) => this.marked.includes(well.label));
    for (const well of marked) {
      dot(pen, x.pixel(well.x), y.pixel(well.y), radius + 3.5, "#1769aa33", ACCENT);
    }
    this.paintNames(pen, marked);
    if (wells.length) this.paintScale(pen);
    this.surface.declare({ x, y });
  }

  /**
   * All are named only when few enough are in view.
   * @param {Pen} pen
   * @param {Wellhead[]} marked
   */
  paintNames(pen, marked) {
    const [{ x, y }, labels] = [this, new Labels()];
    const inView = this.wells.filter(
      (well) => well.x > x.first && well.x < x.last && well.y > y.first && well.y < y.last,
    );
    const others = this.names === "all" && inView.length <= MOST_NAMED ? inView : [];
    for (const well of this.names === "none" ? [] : new Set([...marked, ...others])) {
      const width = pen.measureText(well.label).width;
      const isAtEdge = x.pixel(well.x) + width + 9 > x.end;
      const [left, middle] = [x.pixel(well.x) + (isAtEdge ? -width - 7 : 7), y.pixel(well.y) - 7];
      if (labels.claim(left, middle, width)) write(pen, well.label, left, middle, { halo: true });
    }
  }

  /** A metre is as long across as up, whatever the shape of the canvas. */
  frame() {
    const { width, height } = this.surface;
    const { x, y, fitted } = this;
    const [west, east] = fitted ? extent(fitted.map((point) => point[0])) : [x.first, x.last];
    const [south, north] = fitted ? extent(fitted.map((point) => point[1])) : [y.first, y.last];
    const across = Math.max(east - west, 200) / (width - 2 * MARGIN);
    const up = Math.max(north - south, 200) / (height - 2 * MARGIN);
    const half = (fitted ? Math.max(across, up) : (east - west) / x.end) / 2;
    [x.first, x.last] = [(west + east) / 2 - half * width, (west + east) / 2 + half * width];
    [y.first, y.last] = [(south + north) / 2 - half * height, (south + north) / 2 + half * height];
    x.over(0, width);
    y.over(height, 0);
  }

  /** @param {Pen} pen */
  paintScale(pen) {
    const metres = roundStep(this.x.value(Math.min(70, this.x.end / 8)) - this.x.first);
    const [right, y] = [10 + this.x.pixel(this.x.first + metres), this.surface.height - 8];
    const bar = [10, 10, right, right].map((x, corner) => [x, corner % 3 ? y : y - 4]);
    stroke(pen, bar, INK);
    const text = metres < 1000 ? `${brief(metres)} m` : `${brief(metres / 1000)} km`;
    write(pen, text, right + 5, y - 2, { halo: true });
  }
}
