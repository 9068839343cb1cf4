// Opens the microphone, with nothing between it and the page.

/** Each of these is meant for speech on a call, and would spoil a held note. */
const UNPROCESSED = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };

/** @type {Record<string, string>} */
const CAUSES = {
  NotAllowedError:
    "The browser was refused the microphone. Allow it with the icon beside this page’s address, " +
    "and in your computer’s privacy settings. Then try again.",
  NotFoundError: "No microphone was found. Plug one in, and try again.",
  NotReadableError:
    "The microphone could not be started. Close other programs that use it, and try again.",
};

/** Blocks that may wait while the page is busy: about ten seconds. */
const QUEUED_BLOCKS = 1000;

/**
 * @typedef {{name: string, sampleRate: number, close: () => void}} Microphone
 * @typedef {(block: Float32Array<ArrayBuffer>) => void} Listener Gets mono samples.
 */

/**
 * Fails with words for the singer.
 * @param {Listener} onBlock
 * @param {() => void} onUnplugged
 * @returns {Promise<Microphone>}
 */
export async function openMicrophone(onBlock, onUnplugged) {
  const stream = await navigator.mediaDevices
    .getUserMedia({ audio: UNPROCESSED })
    .catch((error) => {
      throw new Error(CAUSES[error.name] ?? `The microphone could not be opened: ${error.message}`);
    });
  const [track] = stream.getAudioTracks();
  track.onended = onUnplugged;
  const read = "MediaStreamTrackProcessor" in window ? readDirectly : readThroughWorklet;
  const { sampleRate, stop } = await read(track, onBlock);
  const close = () => {
    stop();
    track.stop();
  };
  return { name: track.label, sampleRate, close };
}

/**
 * In Chromium an audio context runs by the loudspeaker's clock, and puts a gap in the sound
 * whenever the microphone is late. This gets each block as it comes.
 * @param {MediaStreamTrack} track
 * @param {Listener} onBlock
 */
async function readDirectly(track, onBlock) {
  const { readable } = new MediaStreamTrackProcessor({ track, maxBufferSize: QUEUED_BLOCKS });
  const reader = readable.getReader();
  const { value: first } = await reader.read();
  if (!first) throw new Error(CAUSES.NotReadableError);
  const { sampleRate } = first;
  const pump = async () => {
    for (
      let /** @type {AudioData | undefined} */ data = first;
      data;
      data = (await reader.read()).value
    ) {
      onBlock(toMono(data));
      data.close();
    }
  };
  pump();
  return { sampleRate, stop: () => reader.cancel() };
}

/** @param {AudioData} data */
function toMono(data) {
  const [mono, channel] = [0, 1].map(() => new Float32Array(data.numberOfFrames));
  for (let planeIndex = 0; planeIndex < data.numberOfChannels; planeIndex++) {
    data.copyTo(channel, { planeIndex, format: "f32-planar" });
    channel.forEach((sample, index) => (mono[index] += sample / data.numberOfChannels));
  }
  return mono;
}

/**
 * @param {MediaStreamTrack} track
 * @param {Listener} onBlock
 */
async function readThroughWorklet(track, onBlock) {
  // At the device's own rate, so that nothing is resampled.
  const context = new AudioContext({
    sampleRate: track.getSettings().sampleRate,
    latencyHint: "playback",
  });
  await context.audioWorklet.addModule("capture.js");
  const capture = new AudioWorkletNode(context, "capture", {
    channelCount: 1,
    channelCountMode: "explicit",
  });
  capture.port.onmessage = ({ data }) => onBlock(data);
  context
    .createMediaStreamSource(new MediaStream([track]))
    .connect(capture)
    .connect(context.destination);
  return { sampleRate: context.sampleRate, stop: () => context.close() };
}
