// Writes 16-bit WAV, rounding as `ovpack sing` does.

import { utf8 } from "./arguments.js";

const HEADER_BYTES = 44;
const SAMPLE_BYTES = 2;
const FULL_SCALE = 32767;
const PCM = 1;

/**
 * @param {readonly Float32Array[]} channels
 * @param {number} sampleRate
 */
export function encodeWav(channels, sampleRate) {
  const frameBytes = SAMPLE_BYTES * channels.length;
  const length = HEADER_BYTES + frameBytes * channels[0].length;
  if (length >= 2 ** 32) throw new RangeError("the song is too long for a WAV file");
  const bytes = new Uint8Array(length);
  const view = new DataView(bytes.buffer);
  bytes.set(utf8("RIFF"), 0);
  view.setUint32(4, length - 8, true);
  bytes.set(utf8("WAVEfmt "), 8);
  view.setUint32(16, 16, true);
  view.setUint16(20, PCM, true);
  view.setUint16(22, channels.length, true);
  view.setUint32(24, sampleRate, true);
  view.setUint32(28, sampleRate * frameBytes, true);
  view.setUint16(32, frameBytes, true);
  view.setUint16(34, 8 * SAMPLE_BYTES, true);
  bytes.set(utf8("data"), 36);
  view.setUint32(40, length - HEADER_BYTES, true);
  for (const [index, channel] of channels.entries()) {
    const start = HEADER_BYTES + SAMPLE_BYTES * index;
    for (let frame = 0; frame < channel.length; frame++)
      view.setInt16(start + frame * frameBytes, quantise(channel[frame]), true);
  }
  return bytes;
}

/**
 * Halves go to the even side.
 * @param {number} sample
 */
function quantise(sample) {
  const scaled = Math.fround(FULL_SCALE * Math.min(Math.max(sample, -1), 1));
  const nearest = Math.round(scaled);
  return nearest - scaled === 0.5 ? nearest - (nearest & 1) : nearest;
}
