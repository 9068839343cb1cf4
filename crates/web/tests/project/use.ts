import { type MouthShape, SingerNode, type Song, SongNode, Voice } from "ovpack";

const voice = await Voice.open(new URL("voice.ovpack", import.meta.url));
const song: Song = await voice.render({ lyrics: "hello", effects: ["battery", ["ring", 2]] });
export const file = new Blob([song.toWav()]);
export const mouth: MouthShape | undefined = song.timingAt(1)?.mouth;

const context = new AudioContext();
new SongNode(context, song).connect(context.destination);
const singer = await SingerNode.create(context, voice, { engine: "lpc", lookAhead: true });
await singer.setLyrics(await voice.pronounce("hello"));
await singer.note(48, { time: context.currentTime + singer.lookAhead, duration: 1 });

// @ts-expect-error There is no such engine.
await singer.setEngine("organ");
// @ts-expect-error Words must be pronounced first.
await singer.setLyrics("hello");
// @ts-expect-error Voices are opened.
new Voice();
