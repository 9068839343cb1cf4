// The screen that starts a voice in an empty folder.

import { call } from "./api.js";
import { byId, control, write } from "./elements.js";
import { noteName } from "./notation.js";
import { addScreen, current, goTo } from "./screens.js";
import { setTone } from "./speaker.js";
import { change, onChange, voice } from "./voice.js";

/** @type {Record<number, string>} */
const SUITS = {
  44: "bass",
  48: "baritone",
  52: "tenor",
  57: "alto",
  60: "mezzo-soprano (middle C)",
  64: "soprano",
};
const USUAL_NOTE = 57;

const button = byId("start-tone");

/** @param {boolean} isOn */
function sound(isOn) {
  button.ariaPressed = String(isOn);
  setTone(isOn ? Number(control("start-note").value) : null);
}

function enter() {
  const [lowest, highest] = voice.notes;
  const options = Array.from({ length: highest - lowest + 1 }, (_, index) => {
    const note = lowest + index;
    const text = noteName(note) + (SUITS[note] ? `, for a typical ${SUITS[note]}` : "");
    return new Option(text, String(note), false, note === USUAL_NOTE);
  });
  write({ "start-note": options, "start-path": voice.path });
}

export function setUpStart() {
  addScreen("start", { enter, leave: () => sound(false) });
  button.onclick = () => sound(button.ariaPressed !== "true");
  byId("start-note").onchange = () => sound(true);
  byId("start-voice").onclick = () =>
    change(() =>
      call("start", {
        note: control("start-note").value,
        language: control("start-language").value,
      }),
    );
  onChange(() => current === "start" && !voice.isNew && goTo("record"));
}
