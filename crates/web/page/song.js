// Renders the words or the score, and plays and saves the song.

/** @import { Song, Voice } from "../module/index.js" */
import { SongNode } from "../module/index.js";
import { SAMPLE_RATE, audio } from "./audio.js";
import { attempt, byId, html, list } from "./elements.js";
import { drawRoll } from "./roll.js";
import { soundOptions } from "./sound.js";

const SECONDS_A_KEY = { ArrowLeft: -2, ArrowDown: -2, ArrowRight: 2, ArrowUp: 2 };
/** A download has long begun by then. */
const LINK_LIFE_MS = 60_000;

/** @type {Voice | undefined} */
let voice;
/** @type {File | undefined} */
let score;
/** @type {Promise<Song> | undefined} The song as the page now describes it, if that has been asked for. */
let rendering;
let abort = new AbortController();
/** @type {Song | undefined} The one that is shown, which may be out of date. */
let song;
/** @type {SongNode | undefined} */
let player;
let isStarting = false;

export const songMouth = () => (player?.playing ? player.mouth : undefined);

/** @param {Voice} chosen */
export async function setSongVoice(chosen) {
  voice = chosen;
  if (score && !song) await renderAnew();
  else await changeSound();
}

/** @param {File} file */
export async function openScore(file) {
  // A copy, since a file cannot be read again once it has changed on disk.
  setScore(new File([await file.arrayBuffer()], file.name));
  if (voice) await renderAnew();
}

/** The song carries on from where it is, with the new sound. */
export async function changeSound() {
  if (song || rendering) await renderAnew();
}

/** @param {File | undefined} file */
function setScore(file) {
  score = file;
  byId("score").hidden = !file;
  byId("score-name").textContent = file?.name ?? "";
  [byId("part").value, byId("use-words").checked] = ["", false];
  forget();
}

function forget() {
  abort.abort();
  rendering = undefined;
  byId("status").textContent = "";
  show(undefined);
}

function renderAnew() {
  abort.abort();
  abort = new AbortController();
  return (rendering = render(abort.signal));
}

/** @param {AbortSignal} signal */
async function render(signal) {
  const part = byId("part").value.trim();
  byId("status").textContent = "Singing…";
  try {
    const rendered = await /** @type {Voice} */ (voice).render({
      ...soundOptions(),
      score,
      lyrics: !score || byId("use-words").checked ? byId("words").value : undefined,
      part: /^\d+$/.test(part) ? Number(part) : part || undefined,
      sampleRate: SAMPLE_RATE,
      signal,
      onProgress: (share) => (byId("clock").textContent = `${Math.floor(100 * share)} %`),
    });
    signal.throwIfAborted();
    byId("status").textContent = "";
    show(rendered);
    return rendered;
  } catch (error) {
    signal.throwIfAborted();
    forget();
    throw error;
  }
}

/** Waits through any changes that are made in the meantime. */
async function latest() {
  for (;;) {
    const awaited = rendering ?? renderAnew();
    try {
      return await awaited;
    } catch (error) {
      if (!rendering || rendering === awaited) throw error;
    }
  }
}

/** @param {Song | undefined} next */
function show(next) {
  const [position, wasPlaying] = [presentPosition(), player?.playing];
  player?.pause();
  [song, player] = [next, undefined];
  list("warnings", next?.warnings ?? []);
  byId("roll-hint").hidden = Boolean(next);
  Object.assign(byId("position"), { disabled: !next, max: next?.duration ?? 0, value: position });
  if (next && wasPlaying) play(next);
  showPosition();
}

/** @param {Song} song */
function play(song) {
  if (!player) {
    const position = presentPosition();
    player = new SongNode(audio(), song);
    player.connect(player.context.destination);
    player.addEventListener("ended", () => seek(0));
    player.seek(position);
  }
  player.play();
  showPosition();
}

const presentPosition = () => player?.position ?? byId("position").valueAsNumber;

/** @param {number} position */
function seek(position) {
  player?.seek(position);
  byId("position").valueAsNumber = position;
  showPosition();
}

export function showPosition() {
  const position = presentPosition();
  const clock = song ? `${minutes(position)} / ${minutes(song.duration)}` : "";
  Object.assign(byId("position"), { valueAsNumber: position, ariaValueText: clock });
  byId("clock").textContent = clock;
  const action = player?.playing ? "Pause" : "Play";
  // Replacing a button's text between a press and its release can lose the click.
  if (byId("play").textContent !== action) byId("play").textContent = action;
  drawRoll(/** @type {HTMLCanvasElement} */ (document.querySelector("#roll")), song, position);
}

/** @param {number} seconds */
const minutes = (seconds) =>
  `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;

async function togglePlay() {
  audio();
  if (player?.playing) {
    player.pause();
    return showPosition();
  }
  if (isStarting) return;
  isStarting = true;
  play(await latest().finally(() => (isStarting = false)));
}

async function save() {
  const href = URL.createObjectURL(new Blob([(await latest()).toWav()], { type: "audio/wav" }));
  html("a", { href, download: `${score?.name.replace(/\.\w+$/, "") || "song"}.wav` }).click();
  setTimeout(() => URL.revokeObjectURL(href), LINK_LIFE_MS);
}

byId("play").onclick = attempt(togglePlay);
byId("save").onclick = attempt(save);
byId("part").onchange = byId("use-words").onchange = attempt(renderAnew);
byId("remove-score").onclick = attempt(() => {
  setScore(undefined);
  byId("choose-score").focus();
});
byId("words").addEventListener("input", () => (!score || byId("use-words").checked) && forget());
byId("words").onkeydown = (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) byId("play").click();
};
byId("position").oninput = () => seek(byId("position").valueAsNumber);
byId("position").onkeydown = (event) => {
  const seconds = Reflect.get(SECONDS_A_KEY, event.key);
  if (!seconds) return;
  event.preventDefault();
  seek(presentPosition() + seconds);
};
new ResizeObserver(showPosition).observe(byId("timeline"));
matchMedia("(prefers-color-scheme: dark)").onchange = showPosition;
