// Calls the server. `server/calls.rs` is the other side. Phonemes are X-SAMPA between spaces.

/**
 * @typedef {{
 *   number: number, text: string, phonemes: string, romaji: ?string, syllables: number,
 *   recorded: boolean,
 * }} Prompt
 * @typedef {{id: string, label: string, phonemes: string, recording: string, words: ?string}} Take
 * @typedef {{file: string, line: number, label: string}} LeftOut
 * @typedef {{
 *   revision: number, name: string, path: string, isZip: boolean, isNew: boolean,
 *   notes: [number, number], note: ?number, engines: string[], prompts: Prompt[], problem: ?string,
 *   takes: Take[], leftOut: LeftOut[], symbols: Record<string, string>, units: number,
 *   coverage: ?number,
 * }} Voice
 * @typedef {{
 *   take: ?string, done?: boolean,
 *   finding: {severity: string, kind: string, file: string, line: ?number, message: string, advice: string},
 * }} Finding
 * @typedef {{file: string, flaw: ?{title: string, advice: string, usable: boolean}}} Outcome
 * @typedef {{start: number, boundary: ?number, end: number}} Times
 * @typedef {Times & {
 *   wav: string, origin: number, anchor: number, isEstimate: boolean, file: string, line: number,
 * }} Excerpt
 * @typedef {({action: "move", take: string} & Partial<Times>) | {action: "leaveOut", take: string}
 *   | ({action: "putBack"} & LeftOut) | {action: "leaveOutFault", file: string, line: number}
 *   | {action: "undo", edit: number}} Edit
 * @typedef {{take: string, start: number, end: number}} Sound
 * @typedef {{
 *   wav: string, pitch: number, sounds: Sound[], lyrics: [number, string][],
 *   missing: string[], warnings: string[],
 * }} Performance
 * @typedef {{engine: string, lyrics: string, score: ?{name: string, bytes: string}}} Line
 */

/**
 * Each call's request and answer.
 * @typedef {{
 *   revision: [null, number],
 *   voice: [null, Voice],
 *   findings: [null, Finding[]],
 *   start: [{note: string, language: string}, null],
 *   record: [{prompt: number, sampleRate: number, samples: string}, Outcome],
 *   keep: [{prompt: number, file: string}, Outcome],
 *   excerpt: [{take: string}, Excerpt],
 *   edit: [Edit, {edit: number, take: ?string}],
 *   audition: [{engine: string, take: string}, string],
 *   sing: [Line & {like?: {takes: string[], pitch: number}}, Performance],
 *   pack: [null, {path: string, size: string, bytes: ?string}],
 * }} Calls
 */

const STOPPED =
  "The studio has stopped. What was saved is safe. Run ovpack studio again, and use its new address.";

/**
 * Fails with words for the user.
 * @template {keyof Calls} Name
 * @param {Name} name
 * @param {Calls[Name][0]} request
 * @returns {Promise<Calls[Name][1]>}
 */
export async function call(name, request) {
  // An edit arrives even if the tab is closed the moment after.
  const options = { method: "POST", body: JSON.stringify(request), keepalive: name === "edit" };
  const response = await fetch(name, options).catch(() => null);
  if (!response || response.status === 403) throw new Error(STOPPED);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/**
 * @param {Blob} blob
 * @returns {Promise<string>}
 */
export function toBase64(blob) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^.*,/, ""));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

/** @param {string} base64 */
export function fromBase64(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes.buffer;
}
