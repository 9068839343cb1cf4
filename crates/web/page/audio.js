// The page's one audio context.

/** Of saved files too, so that they are what was heard. The browser converts it for the device. */
export const SAMPLE_RATE = 48_000;

/** @type {AudioContext | undefined} */
let context;

/** Call it first from a click or a key, or the browser keeps it silent. */
export function audio() {
  context ??= new AudioContext({ sampleRate: SAMPLE_RATE });
  if (context.state !== "running") context.resume();
  return context;
}
