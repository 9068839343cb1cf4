// One piece of work on a pack. Each has an instance of its own, so that none can harm the next.

/**
 * @typedef {object} Job
 * @property {WebAssembly.Module} module
 * @property {Uint8Array} pack
 * @property {"pack_describe" | "lyrics_parse" | "lyrics_pronounce" | "song_open"} call
 * @property {Uint8Array[]} inputs
 */
/** @typedef {{memory: WebAssembly.Memory} & Record<string, (...numbers: number[]) => number>} Exports */

/** How many times a song reports its progress, at most. */
const STEPS = 100;

/**
 * @param {Job} job
 * @param {(share: number) => unknown} progress It is awaited, and may throw to stop the job.
 * @returns {Promise<any>}
 */
export async function run({ module, pack, call: name, inputs }, progress) {
  const wasm = /** @type {Exports} */ ((await WebAssembly.instantiate(module)).exports);
  try {
    call(wasm, "pack_open", pack);
    const reply = call(wasm, name, ...inputs);
    return name === "song_open" ? await render(wasm, reply, progress) : reply;
  } catch (cause) {
    if (!(cause instanceof WebAssembly.RuntimeError)) throw cause;
    throw new Error(`ovpack ran out of memory, or met a bug: ${cause.message}`, { cause });
  }
}

/**
 * As `src/boundary.rs` lays down. The worklet has its own, since it can import nothing.
 * @param {Exports} wasm
 * @param {string} name
 * @param {...Uint8Array} inputs
 */
function call(wasm, name, ...inputs) {
  for (const bytes of inputs) {
    const start = wasm.input(bytes.length) >>> 0;
    if (!start) throw new RangeError(`there is no memory for ${bytes.length} bytes`);
    new Uint8Array(wasm.memory.buffer).set(bytes, start);
  }
  const isDone = wasm[name]();
  const reply = new Uint8Array(wasm.memory.buffer, wasm.reply() >>> 0, wasm.reply_length());
  const text = new TextDecoder().decode(reply);
  if (!isDone) throw new Error(text);
  return JSON.parse(text || "null");
}

/**
 * @param {Exports} wasm
 * @param {{sampleRate: number, channels: number, frames: number}} format
 * @param {(share: number) => unknown} progress
 */
async function render(wasm, { sampleRate, channels: count, frames }, progress) {
  const channels = Array.from({ length: count }, () => new Float32Array(frames));
  for (let done = 0, step = 0; done < frames;) {
    const length = wasm.song_render() / count;
    const block = new Float32Array(wasm.memory.buffer, wasm.block() >>> 0, length * count);
    for (const [index, channel] of channels.entries())
      for (let frame = 0; frame < length; frame++)
        channel[done + frame] = block[frame * count + index];
    done += length;
    const reached = Math.floor((STEPS * done) / frames);
    if (reached > step) await progress(done / frames);
    step = reached;
  }
  return { sampleRate, channels, ...call(wasm, "song_describe") };
}
