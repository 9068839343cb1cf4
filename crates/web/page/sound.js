// The engine and the controls, which the song and the keyboard share.

/** @import { Engine, SoundOptions, Voice } from "../module/index.js" */
import { byId, html } from "./elements.js";

/** @type {Record<Engine, string>} */
const ENGINES = {
  psola: "The recordings themselves, at a new pitch.",
  packet: "Phase-bashed wave packets.",
  fm: "A pair of FM carriers for each formant.",
  lpc: "Linear prediction, as in the speech chips.",
  sam: "Three sines, as on an 8-bit computer.",
  filter: "A pulse train into band-pass filters.",
  pulsar: "A pulsaret for each formant.",
};
const TRANSPOSE = { name: "transpose", min: -36, max: 36, default: 0 };
const SLIDERS = [
  { name: "transpose", label: "Transpose", unit: " semitones", step: 1 },
  { name: "formant_shift", label: "Formants", unit: " ×", step: 0.01 },
  { name: "vibrato_depth", label: "Vibrato", unit: " cents", step: 1 },
  { name: "phoneme_speed", label: "Speed of consonants", unit: " ×", step: 0.05 },
];

/** @param {Voice} voice */
export function showSound(voice) {
  const kept = voice.engines.find((engine) => engine === chosenEngine()) ?? voice.engines[0];
  const choices = voice.engines.map((engine) => {
    const radio = html("input", { type: "radio", name: "engine", value: engine });
    radio.checked = engine === kept;
    return html("label", {}, radio, html("span", {}, engine));
  });
  byId("engines").replaceChildren(...choices);
  const colours = voice.colours.map((colour) => new Option(colour, colour));
  byId("colour").replaceChildren(new Option("Ordinary", ""), ...colours);
  byId("colour-line").hidden = colours.length === 0;
  if (!byId("sliders").hasChildNodes()) addSliders(voice);
  explainEngine();
}

/**
 * Only the controls that have been moved are named, since they override the score's.
 * @returns {SoundOptions & {engine: Engine, controls: Record<string, number>}}
 */
export function soundOptions() {
  const sliders = SLIDERS.map(({ name }) => byId(name));
  const moved = sliders.filter((slider) => slider.value !== slider.defaultValue);
  const { transpose, ...controls } = Object.fromEntries(moved.map((it) => [it.id, +it.value]));
  return { engine: chosenEngine(), colour: byId("colour").value || undefined, transpose, controls };
}

/** @param {Voice} voice */
function addSliders(voice) {
  for (const { name, label, unit, step } of SLIDERS) {
    const { min, max, default: value } = voice.controls.find((it) => it.name === name) ?? TRANSPOSE;
    const slider = html("input", { id: name, type: "range", min, max, step, value });
    const reading = html("output", { "aria-hidden": "true" }, value + unit);
    slider.oninput = () => (reading.textContent = slider.value + unit);
    byId("sliders").append(html("div", {}, html("label", { for: name }, label), reading, slider));
  }
}

function chosenEngine() {
  const radio = byId("engines").querySelector("input:checked");
  return /** @type {Engine} */ (radio?.getAttribute("value"));
}

function explainEngine() {
  byId("engine-help").textContent = ENGINES[chosenEngine()];
}

byId("engines").addEventListener("change", explainEngine);
