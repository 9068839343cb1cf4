// Runs the worklet's processor in Node, where the heap can be watched.

import { readFileSync } from "node:fs";
import process from "node:process";
import { getHeapStatistics } from "node:v8";

const BLOCKS = 20_000;

let Processor;
globalThis.currentFrame = 0;
globalThis.registerProcessor = (_, processor) => (Processor = processor);
globalThis.AudioWorkletProcessor = class {
  port = { postMessage() {} };
};
await import("./node_modules/ovpack/module/worklet.js");

const module = new WebAssembly.Module(readFileSync("node_modules/ovpack/module/runtime.wasm"));
const processor = new Processor({ processorOptions: { module } });
const call = (name, numbers, ...inputs) =>
  processor.port.onmessage({ data: { name, numbers, inputs } });
call("pack_open", [], readFileSync(process.argv[2]));
call("singer_open", [], new TextEncoder().encode('{"sampleRate": 48000}'));
call("singer_midi", [0, 3, 0x90, 48, 100]);

const [inputs, outputs] = [[], [0, 1, 2].map(() => [new Float32Array(128)])];
function sing() {
  for (let block = 0; block < BLOCKS; block++) {
    processor.process(inputs, outputs);
    globalThis.currentFrame += 128;
  }
}
const sizes = () => [getHeapStatistics().used_heap_size, processor.wasm.memory.buffer.byteLength];

// Compiling allocates, so the least of several runs counts.
const growths = Array.from({ length: 4 }, () => {
  const before = sizes();
  sing();
  return sizes().map((size, index) => size - before[index]);
});
console.log(
  JSON.stringify({
    blocks: BLOCKS,
    heapGrowth: Math.min(...growths.map(([heap]) => heap).filter((heap) => heap >= 0)),
    memoryGrowth: Math.max(...growths.map(([, memory]) => memory)),
    peak: Math.max(...outputs[0][0].map(Math.abs)),
  }),
);
