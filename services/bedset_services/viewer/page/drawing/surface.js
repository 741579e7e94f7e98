/** A canvas that fills its box at the screen's resolution, and the gestures made on it. */

import { box, element } from "../widgets/elements.js";
import { FONT } from "./pens.js";

/** @typedef {CanvasRenderingContext2D} Pen */
/** @typedef {{x: number, y: number}} Point */
/** @typedef {{move?: (to: Point, by: Point) => void, end?: (isClick: boolean) => void}} Drag */

const CLICK_REACH = 3;

export class Surface {
  /**
   * @param {string} ariaLabel
   * @param {(pen: Pen) => void} paint
   * @param {AbortSignal} signal
   */
  constructor(ariaLabel, paint, signal) {
    this.canvas = element("canvas", { ariaLabel, role: "img" });
    this.element = box("surface", this.canvas);
    this.pen = /** @type {Pen} */ (this.canvas.getContext("2d", { alpha: false }));
    this.paint = paint;
    this.width = 0;
    this.height = 0;
    this.isDue = false;
    const observer = new ResizeObserver(([{ contentRect }]) => {
      [this.width, this.height] = [contentRect.width, contentRect.height];
      this.canvas.width = Math.round(this.width * devicePixelRatio);
      this.canvas.height = Math.round(this.height * devicePixelRatio);
      this.paintNow();
    });
    observer.observe(this.element);
    signal.addEventListener("abort", () => observer.disconnect());
  }

  /** At the next frame. */
  redraw() {
    if (!this.isDue) requestAnimationFrame(() => this.paintNow());
    this.isDue = true;
  }

  paintNow() {
    this.isDue = false;
    if (!this.width || !this.height) return;
    const { pen } = this;
    pen.save();
    pen.scale(this.canvas.width / this.width, this.canvas.height / this.height);
    pen.fillStyle = "#fff";
    pen.fillRect(0, 0, this.width, this.height);
    Object.assign(pen, { font: FONT, textBaseline: "middle", lineJoin: "bevel" });
    this.paint(pen);
    pen.restore();
  }

  /**
   * Says where values lie on the canvas, for whatever drives the page from outside.
   * @param {Record<string, import("./axis.js").Axis>} axes
   */
  declare(axes) {
    this.canvas.dataset.axes = JSON.stringify(axes);
  }

  /** @param {(from: Point, event: PointerEvent) => Drag} begin */
  onDrag(begin) {
    this.canvas.addEventListener("pointerdown", (event) => {
      if (event.button) return;
      const from = pointOf(event);
      const [drag, done] = [begin(from, event), new AbortController()];
      let last = from;
      const move = (/** @type {PointerEvent} */ moved) => {
        const to = pointOf(moved);
        if (last === from && Math.hypot(to.x - from.x, to.y - from.y) < CLICK_REACH) return;
        drag.move?.(to, { x: to.x - last.x, y: to.y - last.y });
        last = to;
      };
      const end = () => {
        done.abort();
        drag.end?.(last === from);
      };
      this.canvas.setPointerCapture(event.pointerId);
      this.canvas.addEventListener("pointermove", move, { signal: done.signal });
      this.canvas.addEventListener("pointerup", end, { signal: done.signal });
      this.canvas.addEventListener("pointercancel", end, { signal: done.signal });
    });
  }

  /** @param {(at: Point | null) => void} hover Given null when the pointer leaves. */
  onHover(hover) {
    this.canvas.addEventListener("pointermove", (event) => hover(pointOf(event)));
    this.canvas.addEventListener("pointerleave", () => hover(null));
  }

  /** @param {(at: Point, pixels: number, event: WheelEvent) => void} turn */
  onWheel(turn) {
    const listener = (/** @type {WheelEvent} */ event) => {
      event.preventDefault();
      turn(pointOf(event), event.deltaY * (event.deltaMode ? 30 : 1), event);
    };
    this.canvas.addEventListener("wheel", listener, { passive: false });
  }
}

/**
 * How much more a turn of the wheel shows.
 * @param {number} pixels
 */
export function zoomOf(pixels) {
  return Math.exp(Math.sign(pixels) * Math.min(Math.abs(pixels) * 0.01, 0.3));
}

/**
 * @param {MouseEvent} event
 * @returns {Point}
 */
function pointOf(event) {
  const { left, top } = /** @type {Element} */ (event.currentTarget).getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}
