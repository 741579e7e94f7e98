/** A cross-plot of the samples in view on the log. A lasso lights them there. */

import { ACCENT, graph, LIT, MUTED, stroke, write } from "../drawing/pens.js";
import { Ramp } from "../drawing/ramps.js";
import { Surface, zoomOf } from "../drawing/surface.js";
import { faciesColour } from "../study/conventions.js";
import { box, fill, span, swatch } from "../widgets/elements.js";
import { isInside } from "./lasso.js";

/** @import {Pen, Point} from "../drawing/surface.js" */
/** @import {Crossplot} from "./kinds.js" */

const SHALE = new Ramp(["#e08a00", "#4fb6a5", "#c5ccd3"], 0, 1);

export class CrossplotCanvas {
  /** @type {number[][]} */
  lasso = [];

  /**
   * @param {import("../well/interpretation.js").Interpretation} model
   * @param {import("../well/depths.js").Depths} depths
   * @param {Crossplot} plot
   * @param {AbortSignal} signal
   */
  constructor(model, depths, plot, signal) {
    this.model = model;
    this.depths = depths;
    this.plot = plot;
    this.legend = box("legend");
    this.surface = new Surface("Cross-plot", (pen) => this.paint(pen), signal);
    this.surface.onDrag((from) => this.plot.grip?.(from, ...this.axes) ?? this.rope(from));
    this.surface.onHover((at) => {
      this.surface.canvas.style.cursor = at && this.plot.grip?.(at, ...this.axes) ? "move" : "";
    });
    this.surface.onWheel((at, pixels) => {
      this.axes[0].zoom(at.x, zoomOf(pixels));
      this.axes[1].zoom(at.y, zoomOf(pixels));
      this.surface.redraw();
    });
    depths.addEventListener("move", () => this.surface.redraw());
    model.addEventListener("lit", () => this.surface.redraw());
  }

  /** @returns {[import("../drawing/axis.js").Axis, import("../drawing/axis.js").Axis]} */
  get axes() {
    return [this.plot.x.axis, this.plot.y.axis];
  }

  /**
   * @param {Crossplot} plot
   * @param {boolean} keepsZoom
   */
  show(plot, keepsZoom) {
    if (keepsZoom) [plot.x.axis, plot.y.axis] = this.axes;
    this.plot = plot;
    this.surface.redraw();
  }

  /**
   * Calls `visit` with each sample in view, and where it lies on the canvas.
   * @param {(row: number, x: number, y: number) => void} visit
   */
  eachSample(visit) {
    const [{ x, y }, { axis, ofRows }] = [this.plot, this.depths];
    const [first, end] = this.depths.rows();
    for (let row = first; row < end && x.values && y.values; row++) {
      const [across, up] = [x.axis.pixel(x.values[row]), y.axis.pixel(y.values[row])];
      const isInView = ofRows[row] >= axis.first && ofRows[row] <= axis.last;
      if (isInView && Number.isFinite(across + up)) visit(row, across, up);
    }
  }

  /**
   * A click, with no drag, puts the light out.
   * @param {Point} from
   * @returns {import("../drawing/surface.js").Drag}
   */
  rope(from) {
    this.lasso = [[from.x, from.y]];
    return {
      move: (to) => {
        this.lasso.push([to.x, to.y]);
        this.surface.redraw();
      },
      end: () => {
        const lit = new Uint8Array(this.depths.ofRows.length);
        this.eachSample((row, x, y) => {
          lit[row] = Number(isInside(this.lasso, x, y));
        });
        this.lasso = [];
        this.model.light(lit.includes(1) ? lit : null);
      },
    };
  }

  /** @param {Pen} pen */
  paint(pen) {
    const [{ x, y, overlay }, { width, height }] = [this.plot, this.surface];
    x.axis.over(56, width - 16);
    y.axis.over(height - 36, 8);
    graph(pen, this.axes, [x.title, y.title], () => {
      this.paintSamples(pen);
      overlay?.(pen, ...this.axes);
      stroke(pen, [...this.lasso, ...this.lasso.slice(0, 1)], LIT, { dashes: [3, 2] });
    });
    if (!x.values || !y.values) {
      const text = "The well lacks a log that this plot needs.";
      write(pen, text, (x.axis.start + x.axis.end) / 2, height / 2, {
        colour: MUTED,
        align: "center",
        halo: true,
      });
    }
    this.surface.declare({ x: x.axis, y: y.axis });
  }

  /** @param {Pen} pen */
  paintSamples(pen) {
    const { lit } = this.model;
    const colourOf = this.colouring();
    const [first, end] = this.depths.rows();
    const size = end - first > 4000 ? 1.6 : end - first > 600 ? 2.4 : 3.4;
    /** @type {Map<string, number[]>} */
    const byColour = new Map();
    this.eachSample((row, x, y) => {
      const colour = lit?.[row] ? LIT : colourOf(row);
      if (!byColour.get(colour)?.push(x, y)) byColour.set(colour, [x, y]);
    });
    // The shaliest or else the commonest go beneath, lest they hide the rest.
    const rank = (/** @type {string} */ colour) => SHALE.names.indexOf(colour);
    const inTurn = [...byColour].sort(
      (a, b) => rank(b[0]) - rank(a[0]) || b[1].length - a[1].length,
    );
    for (const [colour, places] of inTurn) {
      Object.assign(pen, { fillStyle: colour, globalAlpha: lit && colour !== LIT ? 0.35 : 0.85 });
      for (let at = 0; at < places.length; at += 2) {
        pen.fillRect(places[at] - size / 2, places[at + 1] - size / 2, size, size);
      }
    }
    pen.globalAlpha = 1;
  }

  /** @returns {(row: number) => string} */
  colouring() {
    const [facies, shale] = [this.model.curve("facies"), this.model.curve("shale_volume")];
    const names = Object.entries(facies?.names ?? {});
    if (facies && names.length && !(shale && this.plot.isByShale)) {
      const colours = new Map(names.map(([code, name]) => [Number(code), faciesColour(name)]));
      fill(this.legend, ...names.map(([, name]) => span("", swatch(faciesColour(name)), name)));
      return (row) => colours.get(facies.values[row]) ?? MUTED;
    }
    fill(this.legend, shale && SHALE.legend("Shale volume"));
    return (row) => (shale ? SHALE.colour(shale.values[row]) : ACCENT);
  }
}
