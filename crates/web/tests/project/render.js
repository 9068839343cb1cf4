// Renders a score, and counts the turns that the event loop gets meanwhile.

import { writeFile } from "node:fs/promises";
import process from "node:process";
import * as ovpack from "ovpack";

const [pack, score] = process.argv.slice(2);
const voice = await ovpack.Voice.open(pack);
let turns = 0;
const onProgress = () => setTimeout(() => turns++);
const song = await voice.render({ score, onProgress });
const told = { turns, exports: Object.keys(ovpack) };
await writeFile("song.wav", song.toWav());
try {
  new ovpack.SongNode(undefined, song);
} catch (error) {
  told.refusal = error.message;
}
console.log(JSON.stringify(told));
