// Plays a rendered song from a buffer, so that reading and seeking never load the audio thread.

/** @import * as api from "./index.js" */
import { number } from "./arguments.js";
import { OutputNode } from "./output-node.js";

/** Long enough that a cut does not click. */
const FADE_SECONDS = 0.005;

/** @implements {api.SongNode} */
export class SongNode extends OutputNode {
  #buffer;
  /** Where it is paused, or where it last began to play. */
  #offset = 0;
  /** @type {{source: AudioBufferSourceNode, fade: GainNode, start: number} | undefined} */
  #playback;

  /**
   * @param {BaseAudioContext} context
   * @param {api.Song} song
   */
  constructor(context, song) {
    super(context);
    if (!song?.channels) throw new TypeError("expected the song that voice.render() gives");
    this.song = song;
    const { channels, sampleRate } = song;
    this.#buffer = context.createBuffer(channels.length, channels[0].length, sampleRate);
    channels.forEach((channel, index) => this.#buffer.copyToChannel(channel, index));
  }

  get playing() {
    return this.#playback !== undefined;
  }

  get position() {
    const played = this.#playback ? this.context.currentTime - this.#playback.start : 0;
    return Math.min(this.#offset + Math.max(played, 0), this.song.duration);
  }

  get phoneme() {
    return this.#timing()?.phoneme ?? "_";
  }

  get mouth() {
    return this.#timing()?.mouth ?? "sil";
  }

  play(time = 0) {
    number("time", time, 0);
    if (this.#playback) return;
    if (this.#offset >= this.song.duration) this.#offset = 0;
    this.#start(time);
  }

  pause() {
    if (!this.#playback) return;
    const { source, fade, start } = this.#playback;
    const now = this.context.currentTime;
    [this.#offset, this.#playback, source.onended] = [this.position, undefined, null];
    if (now <= start) return source.disconnect();
    // A target, since it starts from whatever the gain is when the audio thread learns of it.
    fade.gain.setTargetAtTime(0, now, FADE_SECONDS / 3);
    source.stop(now + 10 * FADE_SECONDS);
  }

  /** @param {number} position */
  seek(position) {
    number("position", position);
    const start = this.#playback?.start;
    this.pause();
    this.#offset = Math.min(Math.max(position, 0), this.song.duration);
    if (start !== undefined) this.#start(start);
  }

  /** @param {number} time */
  #start(time) {
    const { context, song } = this;
    // Between two samples, the browser would interpolate, and dull the sound.
    const start = onSample(Math.max(time, context.currentTime), context.sampleRate);
    const source = new AudioBufferSourceNode(context, { buffer: this.#buffer });
    const fade = new GainNode(context);
    if (this.#offset > 0)
      fade.gain.setValueAtTime(0, start).linearRampToValueAtTime(1, start + FADE_SECONDS);
    source.connect(fade).connect(this);
    source.onended = () => {
      [this.#offset, this.#playback] = [song.duration, undefined];
      this.dispatchEvent(new Event("ended"));
    };
    source.start(start, onSample(this.#offset, song.sampleRate));
    this.#playback = { source, fade, start };
  }

  #timing() {
    const isSounding = this.#playback && this.context.currentTime >= this.#playback.start;
    return isSounding ? this.song.timingAt(this.position) : undefined;
  }
}

/** @type {(seconds: number, sampleRate: number) => number} */
const onSample = (seconds, sampleRate) => Math.round(seconds * sampleRate) / sampleRate;
