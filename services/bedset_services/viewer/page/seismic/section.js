/** An inline, a crossline or a 2D line, with the horizons and the wells that lie on it. */

import { clamp } from "../drawing/arrays.js";
import { Axis } from "../drawing/axis.js";
import { across, graph, INK, inPixels, Labels, stroke, write } from "../drawing/pens.js";
import { Surface, zoomOf } from "../drawing/surface.js";
import { nearestTrace } from "./survey.js";

/** @import {Pen} from "../drawing/surface.js" */
/** @import {Scene} from "./scene.js" */
/** @import {Station} from "./wells.js" */
/** @typedef {Station & {along: number}} OnSection */

// A well is drawn where it is this near the section, or within two traces' spacing.
const REACH_M = 100;
const TITLES = { inline: "Crossline", crossline: "Inline", line: "Trace", level: "" };

export class Section {
  x = new Axis(0, 1);
  y = new Axis(0, 1);
  /** @type {Scene | null} */
  scene = null;
  /** @type {{name: string, colour: string, points: number[][]}[]} */
  horizons = [];
  /** @type {{label: string, stations: OnSection[], tops: OnSection[]}[]} */
  wells = [];
  /** @type {[[number, number], [number, number]]} */
  limits = [
    [0, 1],
    [0, 1],
  ];

  /** @param {AbortSignal} signal */
  constructor(signal) {
    this.surface = new Surface("Seismic section", (pen) => this.paint(pen), signal);
    this.surface.onDrag(() => ({
      move: (_, by) => {
        this.x.pan(by.x);
        this.y.pan(by.y);
        this.moved();
      },
    }));
    this.surface.onWheel((at, pixels, event) => {
      if (!event.shiftKey) this.x.zoom(at.x, zoomOf(pixels));
      this.y.zoom(at.y, zoomOf(pixels));
      this.moved();
    });
  }

  /** @param {Scene} scene */
  show(scene) {
    const { survey, way, positions, amplitude } = scene;
    const isNew = way !== this.scene?.way || survey !== this.scene.survey;
    const [first, , last] = amplitude.lattice.corners();
    const [along, east, north] = [
      survey.alongSection(way, positions),
      positions.numbers("x_m"),
      positions.numbers("y_m"),
    ];
    const reach = Math.max(REACH_M, 2 * Math.hypot(east[1] - east[0], north[1] - north[0]) || 0);
    const onSection = (/** @type {Station} */ station) => {
      const { trace, distance } = nearestTrace(positions, station.x, station.y);
      const other = trace ? trace - 1 : 1;
      const [x, y] = [east[other] - east[trace], north[other] - north[trace]];
      const share =
        ((station.x - east[trace]) * x + (station.y - north[trace]) * y) / (x * x + y * y);
      const own = along[trace] + (clamp(share, -1, 1) * (along[other] - along[trace]) || 0);
      return { ...station, along: distance <= reach ? own : NaN };
    };
    this.scene = scene;
    this.limits = [
      [first[0] - 0.5, last[0] + 0.5],
      [first[1], last[1]],
    ];
    this.horizons = scene.horizons.map(({ name, colour, at }) => ({
      name,
      colour,
      points: Array.from(along, (own, trace) => [own, at(east[trace], north[trace])]),
    }));
    this.wells = scene.wells.map(({ label, stations, tops }) => ({
      label,
      stations: stations.map(onSection),
      tops: tops.map(onSection),
    }));
    if (isNew) this.fit();
    else this.moved();
  }

  fit() {
    [[this.x.first, this.x.last], [this.y.first, this.y.last]] = this.limits;
    this.moved();
  }

  moved() {
    this.x.confine(this.limits[0], 4);
    this.y.confine(this.limits[1], 8);
    this.surface.redraw();
  }

  /** @param {Pen} pen */
  paint(pen) {
    const { scene, x, y } = this;
    if (!scene) return;
    x.over(60, this.surface.width - 16);
    y.over(10, this.surface.height - 38);
    const down = scene.survey.isTime ? "Two-way time (ms)" : "Depth (m)";
    graph(pen, [x, y], [TITLES[scene.way], down], () => {
      scene.paintImages(pen, x, y);
      for (const { colour, points } of this.horizons) {
        stroke(pen, inPixels(points, x, y), colour, { width: 1.5 });
      }
      this.paintWells(pen, scene);
    });
    this.surface.declare({ x, y });
  }

  /**
   * A well is filled with its own log of what is predicted, so that a misfit shows.
   * @param {Pen} pen
   * @param {Scene} scene
   */
  paintWells(pen, { overlay, survey }) {
    const [{ x, y }, labels] = [this, new Labels()];
    const height = Math.abs(y.pixel(survey.step) - y.pixel(0));
    for (const { label, stations, tops } of this.wells) {
      const near = stations.filter((one) => Number.isFinite(one.along));
      if (!near.length) continue;
      const path = stations.map((one) => [x.pixel(one.along), y.pixel(one.level)]);
      stroke(pen, path, "#fff", { width: 3 });
      stroke(pen, path, INK);
      const logged = overlay ? near.filter((one) => Number.isFinite(one.value)) : [];
      for (const half of [6, 5]) {
        for (const { along, level, value } of logged) {
          pen.fillStyle = half > 5 ? INK : (overlay?.ramp.colour(value) ?? INK);
          pen.fillRect(x.pixel(along) - half, y.pixel(level) - height / 2, 2 * half, height + 1);
        }
      }
      for (const { along, level } of tops) {
        const [left, right] = [x.pixel(along) - 11, x.pixel(along) + 11];
        across(pen, y.pixel(level), left, right, "#fff", { thickness: 3 });
        across(pen, y.pixel(level), left, right, INK);
      }
      const [left, width] = [x.pixel(near[0].along) + 9, pen.measureText(label).width];
      const top = [12, 26, 40]
        .map((down) => Math.max(y.pixel(near[0].level), y.start) + down)
        .find((own) => labels.claim(left, own, width));
      if (top) write(pen, label, left, top, { halo: true });
    }
  }
}
