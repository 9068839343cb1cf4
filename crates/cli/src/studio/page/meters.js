// The meters of level and pitch.

import { byId, clamp, scale, write } from "./elements.js";
import { noteName } from "./notation.js";
import { detectNote } from "./pitch.js";
import { voice } from "./voice.js";

const WINDOW_SECONDS = 0.06;
/** Peak levels in dBFS, as the bar's colours have them. */
const LEVELS = { floor: -60, voice: -48, good: -30, loud: -2 };
/** On either side of the note, in semitones. */
const NEEDLE_RANGE = 3;
const IN_TUNE = 0.5;

/** @type {number[]} */
let recent = [];

/**
 * @param {Float32Array} block
 * @param {number} sampleRate
 */
export function feedMeters(block, sampleRate) {
  if (recent.push(...block) < WINDOW_SECONDS * sampleRate) return;
  const samples = Float32Array.from(recent);
  recent = [];
  const peak =
    20 * Math.log10(samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0));
  showMeters(peak, peak > LEVELS.voice ? detectNote(samples, sampleRate) : undefined);
}

/**
 * @param {number} [peak] In dBFS.
 * @param {number} [sung] A MIDI note.
 */
export function showMeters(peak = -Infinity, sung = undefined) {
  byId("level").style.left = `${clamp(scale(LEVELS.floor, 0, 0, 100)(peak), 0, 100)}%`;
  const level =
    peak > LEVELS.loud
      ? "too loud"
      : peak > LEVELS.good
        ? "good"
        : peak > LEVELS.voice
          ? "quiet"
          : "";
  write({ "level-words": level, "pitch-words": "" });
  byId("needle").hidden = sung === undefined;
  if (sung === undefined) return;
  const error = sung - (voice.note ?? Math.round(sung));
  byId("needle").style.left = `${clamp(scale(-NEEDLE_RANGE, NEEDLE_RANGE, 0, 100)(error), 1, 99)}%`;
  const advice = Math.abs(error) <= IN_TUNE ? "on the note" : error > 0 ? "go lower" : "go higher";
  write({ "pitch-words": `${noteName(sung)}: ${advice}` });
}
