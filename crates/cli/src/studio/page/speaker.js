// All that the page plays: one sound at a time, and the guide tone.

import { fromBase64 } from "./api.js";

/** The overtones let a low note be heard in small headphones. */
const HARMONICS = [0, 1, 0.5, 0.25, 0.12, 0.06];
const TONE_GAIN = 0.08;
/** The time constant of a fade that does not click, in seconds. */
const FADE = 0.004;

/** @type {AudioContext | undefined} */
let context;
/** @type {AudioBufferSourceNode | undefined} */
let playing;
/** @type {{note: number, oscillator: OscillatorNode, gain: GainNode} | undefined} */
let tone;

/** A browser lets it start only after a click or a key. */
const output = () => (context ??= new AudioContext());

/** @param {string} wav As base64. */
export function decode(wav, sampleRate = 48_000) {
  return new OfflineAudioContext(1, 1, sampleRate).decodeAudioData(fromBase64(wav));
}

/**
 * Plays from one second of a sound to another, and stops any other sound.
 * @param {AudioBuffer} buffer
 * @returns {() => number | undefined} The second that is sounding, until it ends.
 */
export function play(buffer, from = 0, to = buffer.duration) {
  stop();
  const audio = output();
  const [source, gain] = [
    new AudioBufferSourceNode(audio, { buffer }),
    new GainNode(audio, { gain: 0 }),
  ];
  const started = audio.currentTime;
  gain.gain.setTargetAtTime(1, started, FADE);
  gain.gain.setTargetAtTime(0, started + Math.max(0, to - from - 3 * FADE), FADE);
  source.connect(gain).connect(audio.destination);
  source.onended = () => playing === source && stop();
  source.start(started, from, to - from);
  playing = source;
  return () => (playing === source ? from + audio.currentTime - started : undefined);
}

export function stop() {
  playing?.stop();
  playing = undefined;
}

/** @param {?number} note A MIDI note, or null for no tone. */
export function setTone(note) {
  if (note === (tone?.note ?? null)) return;
  const audio = output();
  tone?.gain.gain.setTargetAtTime(0, audio.currentTime, FADE);
  tone?.oscillator.stop(audio.currentTime + 10 * FADE);
  tone = undefined;
  if (note === null) return;
  const periodicWave = new PeriodicWave(audio, { imag: HARMONICS });
  const oscillator = new OscillatorNode(audio, { periodicWave, detune: 100 * (note - 69) });
  const gain = new GainNode(audio, { gain: 0 });
  gain.gain.setTargetAtTime(TONE_GAIN, audio.currentTime, FADE);
  oscillator.connect(gain).connect(audio.destination);
  oscillator.start();
  tone = { note, oscillator, gain };
}
