// Names sounds and notes for someone who has never met a phoneme.

import { html } from "./elements.js";
import { voice } from "./voice.js";

/** For each X-SAMPA symbol, a word with its sound in brackets. */
const EXAMPLES = new Map(
  String.raw`A f[a]ther  { c[a]t  @ [a]bout  V c[u]p  O l[aw]  E b[e]d  @${"`"} b[ir]d  I s[i]t  i s[ee]
  U b[oo]k  u t[oo]  aI m[y]  aU n[ow]  eI d[ay]  oU g[o]  OI b[oy]  p [p]en  b [b]ad  t [t]ea
  d [d]og  k [k]ey  g [g]o  ? uh[-]oh  4 ci[t]y  tS [ch]in  dZ [j]am  f [f]un  v [v]an  T [th]in
  D [th]is  s [s]un  z [z]oo  S [sh]oe  Z mea[s]ure  h [h]at  m [m]an  n [n]o  N si[ng]  l [l]eg
  r [r]ed  w [w]et  j [y]es  a k[a]na  e sak[e]  o mis[o]  M s[u]shi  N\ ze[n]  t_s ca[ts]  p\ [f]uji  C [h]uge
  J ca[ny]on  k' [ky]oto  g' [gy]oza  p' [p]ure  b' [b]eauty  t' [t]ea  d' [d]eep  m' [m]usic
  4' [ry]okan`
    .split(/\s{2,}/)
    .map((entry) => /** @type {[string, string]} */ (entry.split(" "))),
);
const NOTE_NAMES = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];

export const SILENCE = "_";

/**
 * As the voice's own labels spell it.
 * @param {string} phoneme
 */
export const symbol = (phoneme) =>
  phoneme === SILENCE ? "silence" : (voice.symbols[phoneme] ?? phoneme);

/**
 * A word in which the phoneme's letters stand out.
 * @param {string} phoneme
 */
export function example(phoneme, tag = "span") {
  const [before, letters = "", after = ""] = (EXAMPLES.get(phoneme) ?? phoneme).split(/[[\]]/);
  return html(tag, { class: "example" }, before, html("b", {}, letters), after);
}

/**
 * "From s (as in sun) into aa (as in father)".
 * @param {import("./api.js").Take} take
 * @returns {(Node | string)[]}
 */
export function describe(take) {
  const sounds = take.phonemes
    .split(" ")
    .map((phoneme) =>
      phoneme === SILENCE
        ? ["silence"]
        : [html("span", { class: "symbol" }, symbol(phoneme)), " (as in ", example(phoneme), ")"],
    );
  if (take.phonemes === SILENCE) return ["A breath"];
  if (sounds.length === 1) return ["The vowel ", ...sounds[0], ", held"];
  return sounds.flatMap((sound, index) => [index ? " into " : "From ", ...sound]);
}

/** @param {number} note */
export function noteName(note) {
  const key = Math.round(note);
  return `${NOTE_NAMES[key % 12]}${Math.floor(key / 12) - 1}`;
}
