// Gathers the samples of one take, and finds its end by the level.

const FRAME_SECONDS = 0.02;
/** In dBFS. A sound over this level, for longer than a key's click, is the singer. */
const VOICE_LEVEL = -45;
const VOICE_SECONDS = 0.2;
/** A pause is this many decibels under the take's loudest frame. */
const PAUSE_DEPTH = 28;
/** So that it fits in a request, a take at a higher rate than this is shorter. */
const LONGEST = { seconds: 60, sampleRate: 96_000 };

export class Take {
  /** @type {Float32Array<ArrayBuffer>[]} */
  blocks = [];
  length = 0;
  #frame = { energy: 0, length: 0 };
  #loudest = -Infinity;
  #sungSeconds = 0;
  #pausedSeconds = 0;

  /**
   * @param {number} sampleRate
   * @param {number} endingPause The seconds of quiet that end it.
   */
  constructor(sampleRate, endingPause) {
    this.sampleRate = sampleRate;
    this.endingPause = endingPause;
  }

  /** @param {Float32Array<ArrayBuffer>} block */
  push(block) {
    this.blocks.push(block);
    this.length += block.length;
    for (const sample of block) this.#frame.energy += sample * sample;
    this.#frame.length += block.length;
    const seconds = this.#frame.length / this.sampleRate;
    if (seconds < FRAME_SECONDS) return;
    const level = 10 * Math.log10(this.#frame.energy / this.#frame.length);
    this.#frame = { energy: 0, length: 0 };
    this.#loudest = Math.max(this.#loudest, level);
    if (level > VOICE_LEVEL) this.#sungSeconds += seconds;
    this.#pausedSeconds = level < this.#loudest - PAUSE_DEPTH ? this.#pausedSeconds + seconds : 0;
  }

  get hasEnded() {
    const isSung = this.#sungSeconds >= VOICE_SECONDS && this.#pausedSeconds >= this.endingPause;
    return isSung || this.length >= LONGEST.seconds * Math.min(this.sampleRate, LONGEST.sampleRate);
  }

  toBuffer() {
    const buffer = new AudioBuffer({
      length: Math.max(this.length, 1),
      sampleRate: this.sampleRate,
    });
    let offset = 0;
    for (const block of this.blocks) {
      buffer.copyToChannel(block, 0, offset);
      offset += block.length;
    }
    return buffer;
  }
}
