// Draws a waveform.

import { GUTTER } from "./report.js";

/**
 * Fills a plot's width with some samples.
 * @param {import("./report.js").Plot} plot
 * @param {Float32Array} samples
 * @param {number} duration What the plot was made with.
 */
export function drawSamples(plot, samples, duration) {
  const perPixel = Math.ceil(samples.length / (plot.right - GUTTER));
  const points = [];
  for (let first = 0; first < samples.length && perPixel > 0; first += perPixel) {
    const column = samples.subarray(first, first + perPixel);
    const time = (first / samples.length) * duration;
    points.push(
      [time, column.reduce((a, b) => Math.min(a, b))],
      [time, column.reduce((a, b) => Math.max(a, b))],
    );
  }
  plot.line(points, "main", 1);
}

/** @param {Float32Array} samples */
export const peakOf = (samples) =>
  samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 1e-4);
