// Has tsc hold the JavaScript to `module/index.d.ts`: nothing is missing, and nothing undeclared.

import type * as api from "./module/index.js";
import type { SingerNode } from "./module/singer-node.js";
import type { SongNode } from "./module/song-node.js";
import type { Song } from "./module/song.js";
import type { Voice } from "./module/voice.js";

type Undeclared<Actual extends Declared, Declared> = Exclude<keyof Actual, keyof Declared>;
type None<_ extends never> = true;

export type Checks = [
  None<Undeclared<Voice, api.Voice>>,
  None<Undeclared<Song, api.Song>>,
  None<Undeclared<SongNode, api.SongNode>>,
  None<Undeclared<SingerNode, api.SingerNode>>,
  None<Undeclared<typeof Voice, Pick<typeof api.Voice, keyof typeof api.Voice>>>,
  None<Undeclared<typeof SongNode, typeof api.SongNode>>,
  None<Undeclared<typeof SingerNode, Pick<typeof api.SingerNode, keyof typeof api.SingerNode>>>,
];
