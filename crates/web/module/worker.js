// Does one job, away from the page.

import { run } from "./job.js";

onmessage = async ({ data: job }) => {
  try {
    const result = await run(job, (share) => postMessage({ share }));
    /** @type {Float32Array[]} */
    const channels = result.channels ?? [];
    postMessage({ result }, { transfer: channels.map((channel) => channel.buffer) });
  } catch (error) {
    postMessage({ error: error instanceof Error ? error.message : String(error) });
  }
};
