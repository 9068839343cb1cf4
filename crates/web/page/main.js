// Opens the voice, takes the files that are chosen or dropped, and keeps the page moving.

/** @import { Source } from "../module/index.js" */
import { Voice } from "../module/index.js";
import { attempt, byId } from "./elements.js";
import { showMouth } from "./face.js";
import { showKeys } from "./keys.js";
import { changeLiveSound, liveMouth, setLiveVoice, showNextSyllable } from "./live.js";
import { changeSound, openScore, setSongVoice, showPosition, songMouth } from "./song.js";
import { showSound } from "./sound.js";

const BUNDLED_VOICE = "voice.ovpack";

/** Voices are numbered as they are asked for, so that a slow one never replaces a later one. */
const voices = { asked: 0, shown: 0 };

/** @param {Source} source */
async function openVoice(source) {
  const number = ++voices.asked;
  const voice = await Voice.open(source).catch((error) => {
    if (voices.shown === 0) describe("No voice", "Choose a voice, or drop one here.");
    throw error;
  });
  if (number < voices.shown) return;
  voices.shown = number;
  describe(voice.name || "A voice with no name", voice.credit);
  byId("terms").textContent = voice.terms || "The voice states none. Ask its maker.";
  byId("terms-line").hidden = byId("main").inert = false;
  showSound(voice);
  showKeys(voice.pitch);
  setLiveVoice(voice);
  await setSongVoice(voice);
}

/** @type {(name: string, credit: string) => void} */
function describe(name, credit) {
  [byId("name").textContent, byId("credit").textContent] = [name, credit];
}

/** @param {File[]} files */
async function openDropped(files) {
  const packs = files.filter((file) => /\.ovpack$/i.test(file.name));
  const scores = files.filter((file) => !packs.includes(file));
  if (packs.length > 1 || scores.length > 1)
    throw new Error("drop one voice and one score at most");
  await Promise.all([...packs.map(openVoice), ...scores.map(openScore)]);
}

/**
 * @param {"pack" | "score"} kind
 * @param {(file: File) => Promise<void>} open
 */
function offer(kind, open) {
  const input = byId(`${kind}-file`);
  byId(`choose-${kind}`).onclick = () => input.click();
  input.onchange = attempt(() => {
    const file = input.files?.[0];
    // So that the same file can be chosen again, once it has been edited.
    input.value = "";
    return file && open(file);
  });
}

function animate() {
  const sung = songMouth();
  if (sung) showPosition();
  showMouth([liveMouth(), sung].find((shape) => shape && shape !== "sil") ?? "sil");
  showNextSyllable();
  requestAnimationFrame(animate);
}

offer("pack", openVoice);
offer("score", openScore);
byId("sound").addEventListener("input", changeLiveSound);
byId("sound").addEventListener("change", attempt(changeSound));
addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  attempt(openDropped)([...event.dataTransfer.files]);
});
describe("Opening…", "");
attempt(openVoice)(BUNDLED_VOICE);
animate();
