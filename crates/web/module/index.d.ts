// The module's reference. Times are in seconds, and pitches are MIDI note numbers.

/** A file or its bytes. A string is a URL, but in Node it is a path unless it starts with http. */
export type Source = string | URL | Blob | ArrayBuffer | ArrayBufferView;

export type Engine = "psola" | "packet" | "fm" | "lpc" | "sam" | "filter" | "pulsar";
export type Effect = "battery" | "moisture" | "ring" | "shifter" | "membrane" | "integrators";

/** The fifteen visemes of MPEG-4, as Oculus Lipsync names them. */
// prettier-ignore
export type MouthShape =
  | "sil" | "PP" | "FF" | "TH" | "DD" | "kk" | "CH" | "SS" | "nn" | "RR"
  | "aa" | "E" | "ih" | "oh" | "ou";

/** A number that shapes the singing, such as `vibrato_depth`. */
export interface Control {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  readonly default: number;
  readonly help: string;
  /** Those whose sound it changes. */
  readonly engines: readonly Engine[];
}

/** What songs and live singers both take. Each is the option of `ovpack sing` of that name. */
export interface SoundOptions {
  /** One of `voice.engines`. By default, the first. */
  engine?: Engine;
  /** Semitones to add to every note. */
  transpose?: number;
  /** One of `voice.colours`. */
  colour?: string;
  /** Values for any of `voice.controls`, which override the score's. */
  controls?: Readonly<Record<string, number>>;
  /** What follows the voice, in order, each with its amount or with the default. */
  effects?: readonly (Effect | readonly [Effect, number])[];
  /** The same seed gives the same samples. */
  seed?: number;
  /** No vibrato, drift, jitter, overshoot or preparation. */
  flat?: boolean;
}

export interface RenderOptions extends SoundOptions {
  /** OddVoices JSON, MIDI, UST, USTX or MusicXML. Without one, the lyrics get a simple tune. */
  score?: Source;
  /** English, kana and /X-SAMPA/, in place of the score's words. */
  lyrics?: string;
  /** A number from 1, a name, or "all" for a choir in stereo. By default, the melody. */
  part?: number | string;
  /** Reads words such as "take" as English, though the voice is Japanese. */
  english?: boolean;
  /** Of the score's text, such as "shift_jis". By default, it is detected. */
  encoding?: string;
  /** Ignores the score's tuning and expression marks. */
  untuned?: boolean;
  /** By default, the pack's or 44,100, whichever is higher. */
  sampleRate?: number;
  /** Stops the rendering, whose promise then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Is told the share that is done, up to 1. */
  onProgress?: (share: number) => void;
}

/** An open pack. Any number of songs and singers may share one. */
export class Voice {
  private constructor();
  /** Reads a pack, and checks every byte of it. */
  static open(source: Source): Promise<Voice>;

  readonly name: string;
  readonly credit: string;
  /** How the voice may be used. */
  readonly terms: string;
  /** At which most of it was recorded. It sounds best within an octave of this. */
  readonly pitch: number;
  readonly engines: readonly Engine[];
  /** Beside its ordinary one. */
  readonly colours: readonly string[];
  readonly controls: readonly Control[];

  /** Sings a whole song, in a worker. This loads the dictionary and the score readers. */
  render(options: RenderOptions): Promise<Song>;
  /** English, kana and /X-SAMPA/, for a live singer. This loads the dictionary. */
  pronounce(text: string, options?: { english?: boolean }): Promise<Lyrics>;
  /** X-SAMPA, with spaces between words and dots between syllables. It needs no dictionary. */
  parsePhonemes(xSampa: string): Promise<Lyrics>;
}

/** Plain data, which may be kept as JSON. */
export interface Lyrics {
  /** One for each note. */
  readonly syllables: readonly Syllable[];
  /** The index of the first syllable of each line. */
  readonly lineStarts: readonly number[];
  /** What was guessed or left out. */
  readonly warnings: readonly string[];
}

export interface Syllable {
  /** The word that it belongs to, or the piece if that was typed in pieces. */
  readonly word: string;
  /** In X-SAMPA. */
  readonly phonemes: readonly string[];
  /** What a long note sings in place of a reduced vowel. */
  readonly longVowel: string;
  readonly startsWord: boolean;
  readonly stressed: boolean;
}

/** A song that has been rendered, from beat 0 until the last note has died away. */
export interface Song {
  /** One, or left and right for a choir. */
  readonly channels: readonly Float32Array<ArrayBuffer>[];
  readonly sampleRate: number;
  readonly duration: number;
  readonly parts: readonly Part[];
  /** Every phoneme and rest, part by part. */
  readonly timings: readonly Timing[];
  /** What was sung otherwise than it was written. */
  readonly warnings: readonly string[];

  /** What a part, by default the first, is singing at a time; nothing outside the song. */
  timingAt(time: number, part?: number): Timing | undefined;
  /** A 16-bit WAV file. */
  toWav(): Uint8Array<ArrayBuffer>;
}

export interface Part {
  readonly name: string;
  /** As written, before any transposition. A lyric is empty where a word carries on. */
  readonly notes: readonly { start: number; end: number; pitch: number; lyric: string }[];
}

export interface Timing {
  /** An index into `song.parts`. */
  readonly part: number;
  /** In X-SAMPA, or "_" in a rest. */
  readonly phoneme: string;
  readonly mouth: MouthShape;
  readonly start: number;
  readonly end: number;
}

/** Plays a song, and fires `ended` on reaching its end. Render it at the context's sample rate. */
export class SongNode extends GainNode {
  constructor(context: BaseAudioContext, song: Song);

  readonly song: Song;
  readonly playing: boolean;
  /** In the song. */
  readonly position: number;
  /** Of the first part, or "_" while it rests or nothing plays. */
  readonly phoneme: string;
  readonly mouth: MouthShape;

  /** Plays from `position`, or from the start if that is the end, now or at a context's time. */
  play(time?: number): void;
  pause(): void;
  /** Goes to a position, playing or not. */
  seek(position: number): void;
}

export interface SingerOptions extends SoundOptions {
  /** Delays everything by `latency`, so that each vowel lands just so long after its key. */
  lookAhead?: boolean;
}

export interface NoteOptions {
  /** On the context's clock. By default, now. */
  time?: number;
  /**
   * With one, the vowel lands on `time`, if the note is sent `lookAhead` early. Without, the
   * opening consonants start at `time`, and the note lasts until the next or until `release`.
   */
  duration?: number;
  /** From 0 to 1, which is the default. */
  velocity?: number;
  /** Carries on the vowel before, and takes no syllable. */
  melisma?: boolean;
}

/**
 * One voice, singing live in an AudioWorklet. Each note takes the next syllable, and after the
 * last the lyrics begin again; at first they are "la".
 *
 * Calls take effect in order, so they need not be awaited. Each promise is kept once the audio
 * thread has the call, or rejects with the reason why it was refused. A `time` is on the context's
 * clock, and by default is now.
 */
export class SingerNode extends GainNode {
  private constructor();
  static create(
    context: BaseAudioContext,
    voice: Voice,
    options?: SingerOptions,
  ): Promise<SingerNode>;

  /** How early to send a note, for its vowel to land on its time. */
  readonly lookAhead: number;
  /** By how much everything is delayed: 0, but for the option `lookAhead`. */
  readonly latency: number;
  /** What is being sung, in X-SAMPA, or "_" in a rest. */
  readonly phoneme: string;
  readonly mouth: MouthShape;
  /** The index of the syllable that the next note takes, as of the last block that was rendered. */
  readonly nextSyllable: number;

  /** Starts on other lyrics, from the next note that is sent. */
  setLyrics(lyrics: Lyrics): Promise<void>;
  setNextSyllable(index: number): Promise<void>;
  /** Send notes in order of time. The pitch may be fractional. */
  note(pitch: number, options?: NoteOptions): Promise<void>;
  /** Starts the closing consonants of the note that is sounding. */
  release(time?: number): Promise<void>;
  /** One MIDI message, as `ovpack play` takes it: keys, bend, modulation, volume and sustain. */
  midi(message: ArrayLike<number>, time?: number): Promise<void>;
  /** Sets one of `voice.controls`. */
  set(control: string, value: number, time?: number): Promise<void>;
  /** Forgets the notes, and keeps the controls and the place in the lyrics. */
  setEngine(engine: Engine): Promise<void>;
  /** The semitones to add, from the next note that is sent. */
  setTranspose(semitones: number): Promise<void>;
  /** One of `voice.colours`, or else the ordinary one, from the next note that is sent. */
  setColour(colour?: string): Promise<void>;
  /** Falls silent, forgets the notes and goes back to the first syllable. The controls stay. */
  reset(): Promise<void>;
  /** Stops for good, and frees its copy of the pack. */
  close(): void;
}
