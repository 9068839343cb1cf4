// The audio thread's end of a SingerNode. It imports nothing, since bundlers copy it as it is.

/** @import { Exports } from "./job.js" */
/**
 * @typedef {object} Call
 * @property {string} name Of an export, or "close".
 * @property {number[]} numbers
 * @property {Uint8Array[]} inputs
 */

/** The most that is rendered at once, whatever the browser's quantum. */
const BLOCK_FRAMES = 128;

class SingerProcessor extends AudioWorkletProcessor {
  /** @type {Exports | undefined} */
  wasm;
  block = new Float32Array();

  /** @param {AudioWorkletNodeOptions} [options] */
  constructor(options) {
    super();
    const instance = new WebAssembly.Instance(options?.processorOptions.module);
    this.wasm = /** @type {Exports} */ (instance.exports);
    this.port.onmessage = ({ data }) => {
      if (data.name === "close") [this.wasm, this.block] = [undefined, new Float32Array()];
      else if (this.wasm) this.port.postMessage(this.call(this.wasm, data));
    };
  }

  /**
   * As `src/boundary.rs` lays down. A worklet has no TextDecoder, so the reply goes as bytes.
   * @param {Exports} wasm
   * @param {Call} call
   */
  call(wasm, { name, numbers, inputs }) {
    try {
      for (const bytes of inputs) {
        const start = wasm.input(bytes.length) >>> 0;
        if (!start) throw new RangeError(`there is no memory for ${bytes.length} bytes`);
        new Uint8Array(wasm.memory.buffer).set(bytes, start);
      }
      const isDone = name === "singer_open" ? wasm[name](currentFrame) : wasm[name](...numbers);
      // A view is lost when the memory grows, which it does only in such a call.
      if (this.block.length === 0) {
        const start = wasm.block() >>> 0;
        this.block = new Float32Array(wasm.memory.buffer, start, BLOCK_FRAMES);
      }
      const reply = new Uint8Array(wasm.memory.buffer, wasm.reply() >>> 0, wasm.reply_length());
      return { isDone, reply: reply.slice() };
    } catch (error) {
      this.wasm = undefined;
      return { fault: String(error) };
    }
  }

  /**
   * Allocates nothing. So the phoneme and the next syllable leave as signals, not as messages.
   * @param {Float32Array[][]} _inputs
   * @param {Float32Array[][]} outputs
   */
  process(_inputs, outputs) {
    const { wasm, block } = this;
    if (!wasm) return false;
    if (block.length === 0) return true;
    const sound = outputs[0][0];
    for (let done = 0; done < sound.length; done += BLOCK_FRAMES) {
      const count = Math.min(BLOCK_FRAMES, sound.length - done);
      wasm.singer_render(currentFrame + done, count);
      if (sound.length === BLOCK_FRAMES) sound.set(block);
      else for (let frame = 0; frame < count; frame++) sound[done + frame] = block[frame];
    }
    outputs[1][0].fill(wasm.singer_phoneme());
    outputs[2][0].fill(wasm.singer_next_syllable());
    return true;
  }
}

registerProcessor("ovpack-singer", SingerProcessor);
