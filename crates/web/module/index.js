export { SingerNode } from "./singer-node.js";
export { SongNode } from "./song-node.js";
export { Voice } from "./voice.js";
