// A song that has been rendered.

/** @import * as api from "./index.js" */
import { encodeWav } from "./wav.js";

/** @implements {api.Song} */
export class Song {
  /** @param {Omit<api.Song, "duration" | "timingAt" | "toWav">} rendered */
  constructor(rendered) {
    this.channels = rendered.channels;
    this.sampleRate = rendered.sampleRate;
    this.duration = rendered.channels[0].length / rendered.sampleRate;
    this.parts = rendered.parts;
    this.timings = rendered.timings;
    this.warnings = rendered.warnings;
  }

  /** @type {api.Song["timingAt"]} */
  timingAt(time, part = 0) {
    let [low, high] = [0, this.timings.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      const timing = this.timings[middle];
      if (timing.part < part || (timing.part === part && timing.end <= time)) low = middle + 1;
      else high = middle;
    }
    const found = this.timings.at(low);
    return found?.part === part && found.start <= time ? found : undefined;
  }

  toWav() {
    return encodeWav(this.channels, this.sampleRate);
  }
}
