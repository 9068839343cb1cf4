// The singer that the keys play, kept in step with the voice, the sound and the words.

/** @import { Lyrics, Voice } from "../module/index.js" */
import { SingerNode } from "../module/index.js";
import { audio } from "./audio.js";
import { byId, html, list, showError } from "./elements.js";
import { soundOptions } from "./sound.js";

/** How many syllables are shown before the next, and in all. */
const CHIPS = { before: 2, all: 40 };
const HINT = byId("syllables").textContent;

/** @type {Voice | undefined} */
let voice;
/** @type {SingerNode | undefined} */
let singer;
/** @type {ReturnType<typeof soundOptions> | undefined} What the singer was last given. */
let given;
/** @type {{text: string, lyrics: Lyrics} | undefined} */
let words;
/** @type {{next: number, words: typeof words}} */
let shown = { next: 0, words: undefined };
/** Keys wait here, in order, while the singer is made or the words are looked up. */
let queue = Promise.resolve();

export const liveMouth = () => singer?.mouth;

/** @param {Voice} chosen */
export function setLiveVoice(chosen) {
  enqueue(() => {
    singer?.close();
    [voice, singer, words] = [chosen, undefined, undefined];
  });
}

/** @param {ArrayLike<number>} message */
export function playMidi(message) {
  audio();
  enqueue(async () => {
    const isKeyDown = message[0] >> 4 === 0x9 && message[2] > 0;
    if (isKeyDown || !singer) await prepare();
    singer?.midi(message).catch(showError);
  });
}

export const restartWords = () => enqueue(() => singer?.setNextSyllable(0));

/** For a note that is sounding to follow a slider. */
export const changeLiveSound = () => enqueue(() => singer && followSound());

export function showNextSyllable() {
  const next = singer?.nextSyllable ?? 0;
  if (next === shown.next && words === shown.words) return;
  shown = { next, words };
  const first = Math.max(next - CHIPS.before, 0);
  const syllables = words?.lyrics.syllables ?? [];
  const chips = syllables.slice(first, first + CHIPS.all).map(({ word, startsWord }, offset) => {
    const index = first + offset;
    const carriesOn = !startsWord && word === syllables[index - 1]?.word;
    return html("span", index === next ? { "aria-current": "true" } : {}, carriesOn ? "–" : word);
  });
  byId("syllables").replaceChildren(...(chips.length > 0 ? chips : [HINT ?? ""]));
}

/** @param {() => unknown} step */
function enqueue(step) {
  queue = queue.then(step).then(() => {}, showError);
}

async function prepare() {
  if (!voice) return;
  await followSound();
  const text = byId("words").value.trim() ? byId("words").value : "la";
  if (words?.text === text) return;
  const lyrics = await voice.pronounce(text);
  await singer?.setLyrics(lyrics);
  words = { text, lyrics };
  list("lyric-warnings", lyrics.warnings);
}

async function followSound() {
  if (!voice) return;
  const sound = soundOptions();
  if (singer && given) {
    if (sound.engine !== given.engine) await singer.setEngine(sound.engine);
    if (sound.colour !== given.colour) await singer.setColour(sound.colour);
    if (sound.transpose !== given.transpose) await singer.setTranspose(sound.transpose ?? 0);
    for (const { name, default: usual } of voice.controls)
      if (sound.controls[name] !== given.controls[name])
        await singer.set(name, sound.controls[name] ?? usual);
  } else {
    singer = await SingerNode.create(audio(), voice, sound);
    singer.connect(singer.context.destination);
  }
  given = sound;
}
