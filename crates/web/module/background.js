// Has a job done without holding up the caller's thread.

/** @import { Job } from "./job.js" */
import { run } from "./job.js";

/**
 * @param {Job} job
 * @param {AbortSignal} [signal]
 * @param {(share: number) => void} [onProgress]
 * @returns {Promise<any>}
 */
export async function inBackground(job, signal, onProgress) {
  signal?.throwIfAborted();
  if (typeof Worker !== "undefined") return inWorker(job, signal, onProgress);
  // Node has no web workers, so there the event loop gets a turn between the pieces.
  return run(job, async (share) => {
    onProgress?.(share);
    await new Promise((resolve) => setTimeout(resolve));
    signal?.throwIfAborted();
  });
}

/** @type {typeof inBackground} */
async function inWorker(job, signal, onProgress) {
  const worker = new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
  const finished = new AbortController();
  try {
    return await new Promise((resolve, reject) => {
      signal?.addEventListener("abort", () => reject(signal.reason), { signal: finished.signal });
      worker.onerror = () => reject(new Error("cannot start ovpack's worker.js"));
      worker.onmessageerror = () => reject(new Error("there is no memory for the song"));
      worker.onmessage = ({ data }) => {
        if ("share" in data) onProgress?.(data.share);
        else if ("error" in data) reject(new Error(data.error));
        else resolve(data.result);
      };
      worker.postMessage(job);
    });
  } finally {
    finished.abort();
    worker.onmessage = null;
    worker.terminate();
  }
}
