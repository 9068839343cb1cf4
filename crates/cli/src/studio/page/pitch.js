// The pitch for the meter, by the normalised square difference (McLeod and Wyvill, 2005). A take is
// judged by the analyzer's own tracker, which cannot run live.

const LOWEST_HERTZ = 55;
/** Samples are averaged down to about this rate, which is enough for a fundamental. */
const ANALYSIS_RATE = 12_000;
const LEAST_CLARITY = 0.8;
/** The first peak that reaches this share of the highest is the period, and not a multiple of it. */
const PEAK_SHARE = 0.93;

/**
 * @param {Float32Array} window
 * @param {number} sampleRate
 * @returns {number | undefined} A MIDI note, unless the sound has no pitch.
 */
export function detectNote(window, sampleRate) {
  const factor = Math.max(1, Math.round(sampleRate / ANALYSIS_RATE));
  const rate = sampleRate / factor;
  const samples = new Float32Array(Math.floor(window.length / factor));
  for (let index = 0; index < samples.length * factor; index++) {
    samples[Math.floor(index / factor)] += window[index];
  }
  const nsdf = Array.from({ length: Math.ceil(rate / LOWEST_HERTZ) }, (_, lag) =>
    likeness(samples, lag),
  );
  const firstDip = nsdf.findIndex((value) => value < 0);
  const highest = Math.max(...nsdf.slice(firstDip));
  if (firstDip < 0 || highest < LEAST_CLARITY) return undefined;
  const lag = nsdf.findIndex(
    (value, at) => at > firstDip && value >= PEAK_SHARE * highest && value > nsdf[at + 1],
  );
  if (lag < 0) return undefined;
  const [before, peak, after] = nsdf.slice(lag - 1);
  const period = lag + (0.5 * (before - after)) / (before - 2 * peak + after);
  return 69 + 12 * Math.log2(rate / period / 440);
}

/**
 * @param {Float32Array} samples
 * @param {number} lag
 */
function likeness(samples, lag) {
  let [correlation, energy] = [0, 1e-12];
  for (let index = lag; index < samples.length; index++) {
    correlation += samples[index] * samples[index - lag];
    energy += samples[index] ** 2 + samples[index - lag] ** 2;
  }
  return (2 * correlation) / energy;
}
