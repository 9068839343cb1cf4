// Draws a song's notes and words, and the place that it has reached.

/** @import { Song } from "../module/index.js" */

const MARGIN = { top: 26, bottom: 14 };
const FEWEST_SEMITONES = 8;
const NOTE_HEIGHT = 8;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Song | undefined} song
 * @param {number} position
 */
export function drawRoll(canvas, song, position) {
  const { clientWidth: width, clientHeight: height } = canvas;
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const pen = canvas.getContext("2d");
  if (!song || !pen) return;
  const style = getComputedStyle(canvas);
  const [pale, main, ink, accent] = ["pale", "main", "ink", "accent"].map((name) =>
    style.getPropertyValue(`--${name}`),
  );
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = `13px ${style.fontFamily}`;

  const pitches = song.parts.flatMap((part) => part.notes.map((note) => note.pitch));
  const [low, high] = [Math.min, Math.max].map((end) => pitches.reduce((a, b) => end(a, b)));
  const room = height - MARGIN.top - MARGIN.bottom;
  const semitone = room / Math.max(high - low, FEWEST_SEMITONES);
  const x = (/** @type {number} */ time) => (width * time) / song.duration;

  for (const [index, { notes }] of song.parts.entries()) {
    let wordsEnd = 0;
    for (const { start, end, pitch, lyric } of notes) {
      const y = MARGIN.top + room / 2 - (pitch - (low + high) / 2) * semitone;
      pen.fillStyle = start <= position && position < end ? main : pale;
      pen.fillRect(x(start), y - NOTE_HEIGHT / 2, Math.max(x(end - start) - 1, 1), NOTE_HEIGHT);
      if (index > 0 || !lyric || x(start) < wordsEnd) continue;
      pen.fillStyle = ink;
      pen.fillText(lyric, x(start), y - NOTE_HEIGHT);
      wordsEnd = x(start) + pen.measureText(lyric).width;
    }
  }
  pen.fillStyle = accent;
  pen.fillRect(Math.min(x(position), width - 2), 0, 2, height);
}
