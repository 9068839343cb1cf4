// An open pack, and the work that can be asked of it.

/** @import * as api from "./index.js" */
/** @import { Job } from "./job.js" */
import { encode, object, utf8 } from "./arguments.js";
import { inBackground } from "./background.js";
import { compile, nameOf, read } from "./files.js";
import { Song } from "./song.js";

/** @typedef {{phoneme: string, mouth: api.MouthShape}} Sound */
/** @typedef {Omit<api.Voice, "render" | "pronounce" | "parsePhonemes">} Description */

/** @type {WeakMap<api.Voice, {pack: Uint8Array<ArrayBuffer>, phonemes: Sound[]}>} */
const contents = new WeakMap();

/**
 * What a singer needs of a voice, and callers do not.
 * @param {api.Voice} voice
 */
export function contentsOf(voice) {
  const found = contents.get(voice);
  if (!found) throw new TypeError("expected the voice that Voice.open() gives");
  return found;
}

/** @implements {api.Voice} */
export class Voice {
  /** @type {typeof api.Voice.open} */
  static async open(source) {
    const [pack, module] = await Promise.all([read(source), compile("runtime")]);
    try {
      const description = await inBackground({ module, pack, call: "pack_describe", inputs: [] });
      const voice = new Voice(description);
      contents.set(voice, { pack, phonemes: description.phonemes });
      return voice;
    } catch (error) {
      const name = nameOf(source);
      throw name && error instanceof Error ? new Error(`${name}: ${error.message}`) : error;
    }
  }

  /** @param {Description} description */
  constructor(description) {
    this.name = description.name;
    this.credit = description.credit;
    this.terms = description.terms;
    this.pitch = description.pitch;
    this.engines = description.engines;
    this.colours = description.colours;
    this.controls = description.controls;
  }

  /** @type {api.Voice["render"]} */
  async render(options) {
    const { score, signal, onProgress, engine = this.engines[0], ...others } = object(options);
    const inputs = [encode({ engine, ...others })];
    if (score !== undefined)
      inputs.push(utf8(nameOf(score) ?? "the score"), await read(score, signal));
    const job = await this.#job("song_open", inputs);
    return new Song(await inBackground(job, signal, onProgress));
  }

  /** @type {api.Voice["pronounce"]} */
  async pronounce(text, options = {}) {
    return inBackground(await this.#job("lyrics_pronounce", [encode(text), encode(options)]));
  }

  /** @type {api.Voice["parsePhonemes"]} */
  async parsePhonemes(xSampa) {
    return inBackground(await this.#job("lyrics_parse", [encode(xSampa)]));
  }

  /**
   * @param {Job["call"]} call
   * @param {Uint8Array[]} inputs
   * @returns {Promise<Job>}
   */
  async #job(call, inputs) {
    const module = await compile(call === "lyrics_parse" ? "runtime" : "reader");
    return { module, pack: contentsOf(this).pack, call, inputs };
  }
}
