// A live singer, as a node of Web Audio.

/** @import * as api from "./index.js" */
import { encode, number, object, shown, unknown } from "./arguments.js";
import { compile } from "./files.js";
import { OutputNode } from "./output-node.js";
import { contentsOf } from "./voice.js";
import { WorkletPort } from "./worklet-port.js";

const NOTE_OPTIONS = ["time", "duration", "velocity", "melisma"];
const LONGEST_MIDI_MESSAGE = 3;
const SYSTEM_EXCLUSIVE = 0xf0;
const SMALLEST_ANALYSIS = 32;

/** @implements {api.SingerNode} */
export class SingerNode extends OutputNode {
  lookAhead = 0;
  latency = 0;
  #voice;
  #worklet;
  #port;
  #readPhoneme;
  #readNextSyllable;

  /** @type {typeof api.SingerNode.create} */
  static async create(context, voice, options = {}) {
    const { pack } = contentsOf(voice);
    const { engine = voice.engines[0], ...others } = object(options);
    if ("sampleRate" in others) throw new Error("a singer takes its sampleRate from its context");
    if (!context?.audioWorklet)
      throw new Error("live singing needs an audio context on a page from https: or localhost");
    const settings = encode({ engine, ...others, sampleRate: Math.round(context.sampleRate) });
    const [module] = await Promise.all([
      compile("runtime"),
      context.audioWorklet.addModule(new URL("./worklet.js", import.meta.url)),
    ]);
    const singer = new SingerNode(context, voice, module);
    try {
      await singer.#port.call("pack_open", [], [pack.slice()]);
      const frames = await singer.#port.call("singer_open", [], [settings]);
      singer.lookAhead = frames.lookAhead / context.sampleRate;
      singer.latency = frames.latency / context.sampleRate;
      return singer;
    } catch (error) {
      singer.close();
      throw error;
    }
  }

  /**
   * @param {BaseAudioContext} context
   * @param {api.Voice} voice
   * @param {WebAssembly.Module} module
   */
  constructor(context, voice, module) {
    super(context);
    if (!module) throw new TypeError("a singer is made by SingerNode.create()");
    this.#voice = voice;
    this.#worklet = new AudioWorkletNode(context, "ovpack-singer", {
      numberOfInputs: 0,
      numberOfOutputs: 3,
      outputChannelCount: [1, 1, 1],
      processorOptions: { module },
    });
    this.#port = new WorkletPort(this.#worklet);
    this.#worklet.connect(this);
    this.#readPhoneme = probe(this.#worklet, 1);
    this.#readNextSyllable = probe(this.#worklet, 2);
  }

  get phoneme() {
    return contentsOf(this.#voice).phonemes[this.#readPhoneme()].phoneme;
  }

  get mouth() {
    return contentsOf(this.#voice).phonemes[this.#readPhoneme()].mouth;
  }

  get nextSyllable() {
    return this.#readNextSyllable();
  }

  /** @type {api.SingerNode["setLyrics"]} */
  async setLyrics(lyrics) {
    await this.#port.call("singer_set_lyrics", [], [encode(lyrics)]);
  }

  /** @type {api.SingerNode["setNextSyllable"]} */
  async setNextSyllable(index) {
    await this.#port.call("singer_set_next_syllable", [number("the index", index, 0, 2 ** 31)]);
  }

  /** @type {api.SingerNode["note"]} */
  async note(pitch, options = {}) {
    const { time, duration, velocity = 1, melisma = false } = object(options);
    const stray = Object.keys(options).find((name) => !NOTE_OPTIONS.includes(name));
    if (stray) throw unknown("option", stray, NOTE_OPTIONS);
    const start = this.#frame(time);
    // From its two ends, so that notes which meet in seconds meet in frames.
    const length =
      duration === undefined
        ? -1
        : this.#frame((time ?? 0) + number("duration", duration, 0)) - start;
    number("pitch", pitch, 0, 127);
    number("velocity", velocity, 0, 1);
    await this.#port.call("singer_note", [start, pitch, length, velocity, melisma ? 1 : 0]);
  }

  /** @type {api.SingerNode["release"]} */
  async release(time) {
    await this.#port.call("singer_release", [this.#frame(time)]);
  }

  /** @type {api.SingerNode["midi"]} */
  async midi(message, time) {
    const bytes = Array.from(message ?? []);
    if (bytes[0] === SYSTEM_EXCLUSIVE) return;
    const isValid = bytes.every((byte, index) => byte === ((byte & 0x7f) | (index ? 0 : 0x80)));
    if (!isValid || bytes.length === 0 || bytes.length > LONGEST_MIDI_MESSAGE)
      throw new TypeError(`the message is ${shown(message)}; expected a status byte and its data`);
    const [status, first = 0, second = 0] = bytes;
    await this.#port.call("singer_midi", [this.#frame(time), bytes.length, status, first, second]);
  }

  /** @type {api.SingerNode["set"]} */
  async set(name, value, time) {
    const names = this.#voice.controls.map((control) => control.name);
    const index = names.indexOf(name);
    if (index < 0) throw unknown("control", name, names);
    const { min, max } = this.#voice.controls[index];
    await this.#port.call("singer_set", [this.#frame(time), index, number(name, value, min, max)]);
  }

  /** @type {api.SingerNode["setEngine"]} */
  async setEngine(engine) {
    await this.#port.call("singer_set_engine", [], [encode(engine)]);
  }

  /** @type {api.SingerNode["setTranspose"]} */
  async setTranspose(semitones) {
    await this.#port.call("singer_set_transpose", [number("transpose", semitones, -127, 127)]);
  }

  /** @type {api.SingerNode["setColour"]} */
  async setColour(colour) {
    const { colours } = this.#voice;
    if (colour !== undefined && !colours.includes(colour))
      throw unknown("colour", colour, [...colours, "undefined"]);
    await this.#port.call("singer_set_colour", [], [encode(colour)]);
  }

  async reset() {
    await this.#port.call("singer_reset");
  }

  close() {
    this.#port.close();
    this.#worklet.disconnect();
    this.#readPhoneme = this.#readNextSyllable = () => 0;
  }

  #frame(time = 0) {
    return Math.round(number("time", time, 0) * this.context.sampleRate);
  }
}

/**
 * Reads the present value of one of a node's outputs.
 * @param {AudioNode} node
 * @param {number} output
 */
function probe(node, output) {
  const analyser = new AnalyserNode(node.context, { fftSize: SMALLEST_ANALYSIS });
  const samples = new Float32Array(SMALLEST_ANALYSIS);
  node.connect(analyser, output);
  return () => {
    analyser.getFloatTimeDomainData(samples);
    return samples[SMALLEST_ANALYSIS - 1];
  };
}
