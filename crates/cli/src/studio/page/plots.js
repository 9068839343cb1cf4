// Draws a stretch of a recording, with a take's label over it.

import { clamp } from "./elements.js";
import { GUTTER, Plot, TOP_HERTZ, colour, spectrogram } from "./report.js";
import { drawSamples, peakOf } from "./waveform.js";

const STRIP_HEIGHT = 22;
const AXIS_HEIGHT = 20;
const TICK_SECONDS = [0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10];
const MOST_TICKS = 10;

/**
 * @typedef {object} View Times are seconds in the recording.
 * @property {AudioBuffer} buffer
 * @property {AudioBuffer} narrowband The same at twice `TOP_HERTZ`.
 * @property {number} origin The time of their first sample.
 * @property {number} from
 * @property {number} to
 * @property {HTMLCanvasElement} [picture] Its spectrogram, which a drag need not compute again.
 */

/**
 * @param {View} view
 * @param {import("./api.js").Times} times
 * @param {string[]} names Of the sound before the boundary, and after it.
 */
export function drawTake(view, times, names) {
  const plots = [drawWaveform(view), drawSpectrogram(view)];
  const x = (/** @type {number} */ time) => plots[0].x(clamp(time, view.from, view.to) - view.from);
  for (const plot of plots) {
    plot.box(GUTTER, plot.top, x(times.start), plot.bottom, "card", 0.6);
    plot.box(x(times.end), plot.top, plot.right, plot.bottom, "card", 0.6);
  }
  const edges = [times.start, times.boundary ?? times.start, times.end].map(x);
  names.forEach((name, index) => {
    const [left, right] = edges.slice(index);
    if (right - left < 8) return;
    plots[0].box(left, 0, right, STRIP_HEIGHT - 2, "wash");
    plots[0].text(
      name,
      (left + right) / 2,
      STRIP_HEIGHT / 2,
      "center",
      "ink",
      "bold 14px ui-monospace, monospace",
    );
  });
}

/**
 * @param {View} view
 * @param {AudioBuffer} buffer
 */
function visible({ origin, from, to }, buffer) {
  const [first, end] = [from, to].map((time) =>
    Math.max(0, Math.round((time - origin) * buffer.sampleRate)),
  );
  return buffer.getChannelData(0).subarray(first, end);
}

/** @param {View} view */
function drawWaveform(view) {
  const [samples, duration] = [visible(view, view.buffer), view.to - view.from];
  const top = 1.1 * peakOf(samples);
  const plot = new Plot("waveform", duration, -top, top, STRIP_HEIGHT, 4);
  drawSamples(plot, samples, duration);
  return plot;
}

/** @param {View} view */
function drawSpectrogram(view) {
  const { from, to, narrowband } = view;
  const plot = new Plot("spectrogram", to - from, 0, TOP_HERTZ, 0, AXIS_HEIGHT);
  const width = Math.max(Math.round(plot.right - GUTTER), 1);
  view.picture ??= spectrogram(
    visible(view, narrowband),
    narrowband.sampleRate,
    TOP_HERTZ,
    width,
    colour("ink"),
  );
  plot.pen.drawImage(view.picture, GUTTER, 0, width, plot.bottom);
  plot.axis([0, 2000, 4000, 6000, 8000], (hertz) => String(hertz / 1000));
  const step = TICK_SECONDS.find((seconds) => (to - from) / seconds <= MOST_TICKS) ?? to - from;
  for (let tick = Math.ceil(from / step); tick * step < to; tick++) {
    const x = plot.x(tick * step - from);
    plot.box(x - 0.5, plot.bottom, x + 0.5, plot.bottom + 4, "muted");
    if (x < plot.right - 22) plot.text(`${Number((tick * step).toFixed(3))} s`, x, plot.height - 7);
  }
  return plot;
}
