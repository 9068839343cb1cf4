// The voice as the server last described it, which is kept up with its files.

import { call } from "./api.js";
import { notify } from "./elements.js";

const POLL_MS = 1500;

export let voice = await call("voice", null);
/** @type {Map<string, import("./api.js").Take>} */
export let takesById = indexTakes();

/** @type {(() => void)[]} */
const listeners = [];
/** @type {Promise<unknown>} */
let lastTurn = Promise.resolve();

function indexTakes() {
  return new Map(voice.takes.map((take) => [take.id, take]));
}

/** @param {() => void} listener */
export function onChange(listener) {
  listeners.push(listener);
}

/**
 * Runs a task that changes the voice, after those before it, and then reads the voice again.
 * @param {() => Promise<unknown>} task
 */
export function change(task) {
  return inTurn(() => task().finally(refresh));
}

/** Notices what other programs and other tabs save. */
export async function watch() {
  try {
    await inTurn(async () => {
      if ((await call("revision", null)) === voice.revision) return;
      await refresh();
      notify("The voice was changed elsewhere. This page now shows those changes.");
    });
  } finally {
    setTimeout(watch, POLL_MS);
  }
}

/** @param {() => Promise<unknown>} task */
function inTurn(task) {
  const turn = lastTurn.then(task);
  lastTurn = turn.catch(() => {});
  return turn;
}

async function refresh() {
  voice = await call("voice", null);
  takesById = indexTakes();
  for (const listener of listeners) listener();
}
