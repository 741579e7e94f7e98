/** Runs in the viewer's page: times its log plot against the same lines on a bare canvas. */

/** @import {LogPlot} from "../services/bedset_services/viewer/page/well/log_plot.js" */

/**
 * The median milliseconds of each. Reading a pixel back makes the browser finish drawing.
 * @param {string} label
 * @param {number} rounds
 */
export async function timeRedraws(label, rounds) {
  const plot = await openPlot(label);
  const { canvas, pen, width, height } = plot.surface;
  const { md } = plot.model.well;
  const lines = plot.tracks.flatMap(({ heading }) =>
    [...heading.querySelectorAll(".name > :first-child")].map((name) => {
      const values = plot.model.curve(String(name.textContent))?.values ?? md;
      const known = values.filter(Number.isFinite);
      const [low, high] = [Math.min(...known), Math.max(...known)];
      return { values, low, across: heading.offsetWidth / (high - low), left: heading.offsetLeft };
    }),
  );

  function bare() {
    const down = height / (md[md.length - 1] - md[0]);
    pen.fillStyle = "#fff";
    pen.fillRect(0, 0, width, height);
    for (const { values, low, across, left } of lines) {
      pen.beginPath();
      for (let row = 0; row < md.length; row++) {
        pen.lineTo(left + (values[row] - low) * across, (md[row] - md[0]) * down);
      }
      pen.stroke();
    }
  }

  /** @type {number[][]} */
  const times = [[], []];
  for (let round = 0; round < rounds; round++) {
    for (const [place, draw] of [bare, () => plot.surface.paintNow()].entries()) {
      await new Promise(requestAnimationFrame);
      const started = performance.now();
      draw();
      pen.getImageData(0, 0, 1, 1);
      times[place].push(performance.now() - started);
    }
  }
  const [bare_ms, viewer_ms] = times.map((own) => own.sort((a, b) => a - b)[rounds >> 1]);
  const tracks = plot.headings.querySelectorAll(".lines").length;
  return {
    bare_ms,
    viewer_ms,
    tracks,
    lines: lines.length,
    samples: md.length,
    pixels: `${canvas.width} x ${canvas.height}`,
  };
}

/**
 * @param {string} label
 * @returns {Promise<LogPlot>}
 */
async function openPlot(label) {
  const paths = [
    "study/study",
    "study/edits",
    "well/interpretation",
    "well/depths",
    "well/log_plot",
  ];
  const modules = await Promise.all(paths.map((path) => import(`/${path}.js`)));
  const { Study, Edits, Interpretation, Depths, LogPlot } = Object.assign({}, ...modules);
  const study = await Study.open(new URLSearchParams(location.hash.slice(1)).get("study"));
  const [well, { signal }] = [await study.readWell(label), new AbortController()];
  const model = new Interpretation({ study, edits: new Edits(study.name), signal }, well);
  const plot = new LogPlot(model, new Depths(well, false), signal);
  document.querySelector(".logs")?.replaceWith(plot.element);
  await model.refresh();
  await new Promise((done) => setTimeout(done, 300));
  return plot;
}
