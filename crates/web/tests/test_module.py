"""The ES module in Chromium, with no bundler, against `ovpack sing`."""

import base64
import json
import zipfile

import numpy as np
import pytest
from support import (
    DUET,
    ENGINES,
    QUAKE,
    TUNE,
    VOICE,
    assert_same,
    floats,
    native,
    note_of,
    ovpack,
    read_wav,
)

RATE = 48_000

OPEN = """async () => {
  Object.assign(window, await import("./index.js"));
  window.voice = await Voice.open("../voice.ovpack");
  // Has a singer perform. `at` waits for a time, and the rest of `perform` then happens at it.
  window.offline = async (seconds, options, perform) => {
    const context = new OfflineAudioContext(1, Math.round(seconds * 48000), 48000);
    const singer = await SingerNode.create(context, voice, options);
    singer.connect(context.destination);
    let rendering;
    const go = () => (rendering ? context.resume() : (rendering = context.startRendering()));
    await perform(singer, (time) => [context.suspend(time), go()][0]);
    go();
    return encoded((await rendering).getChannelData(0));
  };
}"""

UST = """[#SETTING]\nTempo=120\n[#0000]\nLength=480\nLyric=さ\nNoteNum=48
[#0001]\nLength=960\nLyric=く\nNoteNum=50\nPBS=-40;-20\nPBW=80\n[#TRACKEND]\n"""
USTX = """ustx_version: "0.6"
resolution: 480
bpm: 120
tracks: [{}]
voice_parts:
- track_no: 0
  position: 0
  notes:
  - {position: 480, duration: 480, tone: 48, lyric: sing}
  - {position: 960, duration: 480, tone: 50, lyric: now}
"""


@pytest.fixture
def page(tab, server):
    # A listing of the folder, which has no script of its own.
    tab.goto(server.address + "module/")
    tab.evaluate(OPEN)
    return tab


def as_text(path):
    return base64.b64encode(path.read_bytes()).decode()


def render(page, score=None, **options):
    script = """async ([score, options]) => {
      const song = await voice.render({ score: score ? decoded(score) : undefined, ...options });
      return encoded(song.toWav());
    }"""
    return read_wav(base64.b64decode(page.evaluate(script, [score and as_text(score), options])))


def perform(page, seconds, body, **options):
    script = f"([seconds, options]) => offline(seconds, options, async (singer, at) => {{{body}}})"
    return floats(page.evaluate(script, [seconds, options]))


def between(samples, start, end):
    return samples[round(start * RATE) : round(end * RATE)]


def sung_natively(folder, text, notes, durations, *options):
    score = folder / "score.json"
    score.write_text(json.dumps({"text": text, "notes": notes, "durations": durations, "bpm": 60}))
    return native(score, "--rate", RATE, *options)[0]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_song_has_the_native_samples(page, engine):
    samples, rate = render(page, QUAKE / "demo.json", engine=engine)
    expected, native_rate = native(QUAKE / "demo.json", "--engine", engine)
    assert rate == native_rate
    assert_same(samples, expected)


def test_every_kind_of_score_and_the_options_are_read_as_natively(page, tmp_path):
    xml, mxl, ust, ustx = (tmp_path / f"a.{kind}" for kind in ["musicxml", "mxl", "ust", "ustx"])
    xml.write_text(DUET)
    with zipfile.ZipFile(mxl, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(xml, xml.name)
    ust.write_text(UST, "shift_jis")
    ustx.write_text(USTX)
    words = "Hello, さくら /w@`ld/"
    for score, options, flags in [
        (None, {"lyrics": words, "seed": 7}, ["--lyrics", words, "--seed", 7]),
        (TUNE, {"lyrics": "row", "transpose": -2.5}, ["--lyrics", "row", "--transpose", -2.5]),
        (xml, {"part": "bass", "flat": True}, ["--part", "bass", "--flat"]),
        (xml, {"part": 2, "sampleRate": 22_050}, ["--part", 2, "--rate", 22_050]),
        (mxl, {"part": "all"}, ["--part", "all"]),
        (ust, {}, []),
        (ust, {"untuned": True, "encoding": "shift_jis"}, ["--untuned"]),
        (ustx, {"controls": {"formant_shift": 1.2}}, ["--set", "formant_shift=1.2"]),
        (ustx, {"effects": ["shifter", ["ring", 2]]}, ["--effect=shifter", "--effect=ring=2"]),
    ]:
        expected = native(*([score] if score else []), *flags)[0]
        assert_same(render(page, score, **options)[0], expected)


def test_timings_are_the_native_ones_and_are_found_by_time(page, tmp_path):
    score = tmp_path / "duet.musicxml"
    score.write_text(DUET)
    song = page.evaluate(
        """async (score) => {
          const song = await voice.render({ score: new Blob([score]), part: "all" });
          const found = song.timings.map((it) => song.timingAt(it.start, it.part));
          const outside = [song.timingAt(-1), song.timingAt(song.duration), song.timingAt(0, 2)];
          return { timings: song.timings, parts: song.parts, found, outside };
        }""",
        DUET,
    )
    expected = json.loads(ovpack("sing", VOICE, score, "--part", "all", "--timings", "-"))
    [timings] = [rows for name, rows in expected.items() if name != "parts"]
    assert [{**it, "end": pytest.approx(it["end"], abs=6e-4)} for it in timings] == song["timings"]
    assert song["found"] == song["timings"] and song["outside"] == [None] * 3
    assert [part["name"] for part in song["parts"]] == ["Tenor", "Bass"]
    assert song["parts"][1]["notes"][2] == {"start": 1, "end": 1.5, "pitch": 47, "lyric": "song"}


@pytest.mark.parametrize("engine", ENGINES)
def test_the_worklet_has_the_native_samples(page, tmp_path, engine):
    words, notes = "hello さく /w@`ld/", [46, 48, 50.5, 48, 46]
    expected = sung_natively(tmp_path, words, ["rest", *notes], [0.5], "--engine", engine)
    body = f"""
      singer.setLyrics(await voice.pronounce({json.dumps(words)}));
      await Promise.all({notes}.map((pitch, index) =>
        singer.note(pitch, {{ time: singer.lookAhead + index / 2, duration: 0.5 }})));"""
    assert_same(perform(page, len(expected) / RATE, body, engine=engine), expected)


def test_a_singer_that_is_reset_sings_as_a_new_one_on_the_contexts_clock(page):
    note = "await singer.note(48, { time: START + 0.5, duration: 0.4 });"
    lyrics = 'await singer.setLyrics(await voice.parsePhonemes("sA mi"));'
    new = perform(page, 1.2, lyrics + note.replace("START", "0"))
    earlier = "singer.note(55); singer.note(57, { time: 1 }); await singer.release(5);"
    reset = "await at(0.8); await singer.reset();"
    samples = perform(page, 2, lyrics + earlier + reset + note.replace("START", "0.8"))
    assert np.abs(between(samples, 0.6, 0.8)).max() > 1000
    assert np.array_equal(between(samples, 0.8, 2), new) and np.abs(new).max() > 1000


def test_the_engine_changes_and_the_controls_and_the_place_stay(page):
    note = "await singer.note(48, { time: 0.5, duration: 0.4 });"
    lyrics = 'singer.setLyrics(await voice.parsePhonemes("sA mi")); singer.setNextSyllable(1);'
    change = 'singer.set("pitch_bend", 3); singer.setTranspose(-5); singer.setEngine("fm");'
    changed = perform(page, 1.2, lyrics + change + note)
    lyrics = 'singer.setLyrics(await voice.parsePhonemes("mi"));'
    made = perform(page, 1.2, lyrics + note, engine="fm", transpose=-5, controls={"pitch_bend": 3})
    assert np.array_equal(changed, made)
    assert note_of(between(changed, 0.6, 0.8), RATE) == pytest.approx(46, abs=0.2)


def test_midi_and_controls_act_at_their_times(page):
    body = """
      singer.midi([0x90, 48, 100], 0.2);
      singer.midi(Uint8Array.of(0xe0, 0x7f, 0x7f), 0.8);
      singer.midi([0xf0, 1, 2, 3, 0xf7]);
      singer.set("pitch_bend", -7, 1.2);
      await singer.midi([0x80, 48, 0], 1.6);"""
    samples = perform(page, 2.2, body, flat=True)
    assert not between(samples, 0, 0.2).any() and not between(samples, 2, 2.2).any()
    notes = [note_of(between(samples, time, time + 0.2), RATE) for time in [0.55, 0.95, 1.35]]
    assert notes == pytest.approx([48, 50, 43], abs=0.1)


@pytest.mark.parametrize(
    "keys",
    [
        "singer.midi([0x90, 48, 127], 0.1); await singer.midi([0x80, 48, 0], 0.6);",
        "singer.note(48, { time: 0.1 }); await singer.release(0.6);",
        "await singer.note(48, { time: 0.1, duration: 0.5 });",
    ],
)
def test_looking_ahead_lands_the_vowel_its_latency_after_the_key(page, keys):
    body = f"""
      singer.setLyrics(await voice.parsePhonemes("stAm"));
      {keys}
      window.seen = [singer.latency];
      for (const time of [0.57, 0.63, 1.07, 1.3]) {{
        await at(time);
        seen.push(`${{singer.phoneme}} ${{singer.mouth}}`);
      }}"""
    perform(page, 1.4, body, lookAhead=True)
    assert page.evaluate("seen") == [0.5, "t DD", "A aa", "m PP", "_ sil"]


def test_a_singer_on_a_running_context_tells_what_it_sings(page):
    page.click("body")
    page.evaluate("""async () => {
      const context = new AudioContext();
      await until(() => context.currentTime > 0.1);
      const singer = await SingerNode.create(context, voice);
      singer.connect(context.destination);
      singer.setLyrics(await voice.parsePhonemes("mi sA.lu"));
      singer.note(48);
      await until(() => singer.phoneme === "i" && singer.nextSyllable === 1);
      singer.note(50, { melisma: true });
      singer.disconnect();
      singer.note(52);
      await until(() => singer.mouth === "aa" && singer.nextSyllable === 2);
      singer.release();
      await until(() => singer.phoneme === "_");
      const last = singer.reset();
      singer.close();
      await last;
      window.closing = [await failure(() => singer.note(48))];
      const other = await SingerNode.create(context, voice);
      await context.close();
      closing.push(await failure(() => other.note(48)));
    }""")
    expected = ["the singer is closed", "the singer's audio context is closed"]
    assert page.evaluate("closing") == expected


def test_a_singer_that_joins_a_running_context_keeps_its_clock(page):
    page.click("body")
    start = page.evaluate("""async () => {
      const context = new AudioContext({ sampleRate: 48000 });
      const listener = `registerProcessor("listener", class extends AudioWorkletProcessor {
        process([[samples]]) {
          const index = samples?.findIndex((sample) => Math.abs(sample) > 0.01);
          if (index >= 0) this.port.postMessage(currentFrame + index);
          return true;
        }
      })`;
      const script = new Blob([listener], { type: "text/javascript" });
      await context.audioWorklet.addModule(URL.createObjectURL(script));
      await until(() => context.currentTime > 0.1);
      const singer = await SingerNode.create(context, voice, { flat: true });
      const { port } = singer.connect(new AudioWorkletNode(context, "listener"));
      await context.suspend();
      const time = Math.ceil(context.currentTime + 0.1);
      await singer.note(48, { time });
      context.resume();
      return (await new Promise((resolve) => (port.onmessage = resolve))).data - 48000 * time;
    }""")
    offline = perform(page, 0.5, "await singer.note(48);", flat=True)
    # Well within the 128 frames of a block.
    assert start == pytest.approx(np.argmax(np.abs(offline) > 327.67), abs=16)


def test_a_song_is_played_sought_paused_and_ended(page):
    result = page.evaluate("""async () => {
      const song = await voice.render({ lyrics: "mama sees", sampleRate: 48000 });
      const context = new OfflineAudioContext(1, 4 * 48000, 48000);
      const node = new SongNode(context, song);
      const ended = new Promise((resolve) => node.addEventListener("ended", resolve));
      const seen = [];
      const at = (time, action) => context.suspend(time).then(() => {
        action();
        seen.push([node.playing, node.position, node.mouth]);
        context.resume();
      });
      node.connect(context.destination);
      node.play(0.2);
      at(0.8, () => node.seek(1.5));
      at(1.2, () => node.pause());
      at(1.6, () => node.play());
      const played = encoded((await context.startRendering()).getChannelData(0));
      await ended;
      seen.push([node.playing, node.position - song.duration, node.mouth]);
      return { played, seen, song: encoded(song.channels[0]) };
    }""")
    played, song = floats(result["played"]), floats(result["song"])
    assert not between(played, 0, 0.2).any() and not between(played, 1.26, 1.6).any()
    assert_same(between(played, 0.2, 0.8), between(song, 0, 0.6))
    assert_same(between(played, 0.83, 1.2), between(song, 1.53, 1.9))
    assert_same(between(played, 1.61, 1.8), between(song, 1.91, 2.1))
    assert result["seen"] == [
        [True, 1.5, "ih"],
        [False, pytest.approx(1.9), "sil"],
        [True, pytest.approx(1.9), "ih"],
        [False, 0, "sil"],
    ]


def test_the_reader_is_fetched_only_when_needed_and_again_if_that_failed(page, server):
    def fetches():
        return server.requests.count(("GET", "module/reader.wasm"))

    body = 'singer.setLyrics(await voice.parsePhonemes("hE.loU")); await singer.note(48);'
    assert np.abs(perform(page, 0.5, body)).max() > 1000
    assert fetches() == 0
    server.missing.add("module/reader.wasm")
    message = page.evaluate('failure(() => voice.pronounce("hello"))')
    assert message.endswith("module/reader.wasm: the server answered 404")
    server.missing.clear()
    lyrics = page.evaluate('voice.pronounce("hello\\nさ")')
    assert [it["word"] for it in lyrics["syllables"]] == ["hello", "hello", "さ"]
    assert lyrics["syllables"][1]["phonemes"] == ["l", "oU"] and lyrics["lineStarts"] == [0, 2]
    render(page, lyrics="hello")
    assert fetches() == 2


def test_rendering_is_done_away_from_the_page_and_can_be_stopped(page):
    result = page.evaluate("""async () => {
      WebAssembly.instantiate = WebAssembly.Instance = undefined;
      const shares = [];
      await voice.render({ lyrics: "la ".repeat(20), onProgress: (share) => shares.push(share) });
      const abort = new AbortController();
      const onProgress = () => abort.abort(new Error("enough"));
      const long = { lyrics: "la ".repeat(1000), signal: abort.signal, onProgress };
      return { shares, stopped: await failure(() => voice.render(long)) };
    }""")
    assert len(result["shares"]) > 10 and np.all(np.diff(result["shares"]) > 0)
    assert result["shares"][-1] == 1 and result["stopped"] == "enough"


FAILURES = {
    'Voice.open("nowhere.ovpack")': "cannot read nowhere.ovpack: the server answered 404",
    "Voice.open(7)": "the file is 7; expected a URL, a Blob or bytes",
    "Voice.open(new Uint8Array())": "not an .ovpack file",
    'Voice.open(new File([pack.slice(0, 9999)], "a.ovpack"))': "a.ovpack: the pack is truncated",
    "Voice.open(pack.with(4e6, pack[4e6] ^ 1))": "does not match its checksum",
    'voice.render("hello")': 'the options are "hello"; expected an object',
    "voice.render({})": "a song needs lyrics or a score",
    'voice.render({ lyrics: "?" })': "the lyrics have no word to sing",
    'voice.render({ lyric: "a" })': 'no option is named "lyric"; expected one of lyrics, ',
    'voice.render({ lyrics: "a", engine: "x" })': 'no engine is named "x"; expected one of psola',
    'voice.render({ lyrics: "a", transpose: NaN })': "transpose is NaN; expected a finite number",
    'voice.render({ lyrics: "a", transpose: "2" })': 'transpose is "2"; expected a number from',
    'voice.render({ lyrics: "a", controls: { volume: 9 } })': "volume is 9; expected a number",
    'voice.render({ lyrics: "a", effects: [["ring", 1.5]] })': "ring takes a whole number",
    'voice.render({ lyrics: "a", colour: "soft" })': 'the voice has no colour "soft"',
    'voice.render({ score: new File(["{\\n\\"notes\\": ["], "a.json") })': "a.json:2: ",
    'voice.render({ score: new Blob(["PK"]) })': "the score: not a readable .mxl archive",
    'voice.render({ score: new Blob(["<a>".repeat(2e5)]) })': "not valid XML",
    'voice.render({ score: new Blob([\'{"a":\' + "[".repeat(2e5)]) })': "the score:1: ",
    'voice.render({ score: new Blob(["voice_parts: " + "[".repeat(2e5)]) })': "the score:",
    'voice.pronounce("a\\n漢")': "line 2",
    "voice.pronounce()": "the lyrics is null; expected a string",
    'voice.parsePhonemes("hE.st")': "in /st/: a syllable needs a vowel",
    "SingerNode.create(context, {})": "expected the voice that Voice.open() gives",
    'SingerNode.create(context, voice, { lyrics: "a" })': 'no option is named "lyrics"',
    "new SongNode(context)": "expected the song that voice.render() gives",
    'singer.setLyrics("hello")': "expected the lyrics that voice.pronounce()",
    'singer.note("C3")': 'pitch is "C3"; expected a finite number',
    "singer.note(48, { length: 1 })": 'no option is named "length"',
    "singer.note(48, { duration: -1 })": "duration is -1; expected 0 or more",
    "singer.midi([0x90, 300, 1])": "expected a status byte and its data",
    'singer.set("loud", 1)': 'no control is named "loud"; expected one of volume, ',
    'singer.set("volume", 3)': "volume is 3; expected a number from 0 to 2",
    'singer.setColour("soft")': 'no colour is named "soft"',
    'singer.setEngine("x")': 'no engine is named "x"',
    "Promise.all(Array.from({ length: 1100 }, () => singer.release(9)))": "queue is full",
}


def test_bad_input_gets_a_clear_error_and_harms_nothing(page):
    attempts = ", ".join(f"await failure(() => {call})" for call in FAILURES)
    body = f"""
      const {{ context }} = singer;
      const pack = await (await fetch("../voice.ovpack")).bytes();
      window.messages = [{attempts}];
      singer.reset();
      await singer.note(48);"""
    assert np.array_equal(perform(page, 0.5, body), perform(page, 0.5, "await singer.note(48);"))
    for (call, expected), message in zip(FAILURES.items(), page.evaluate("messages"), strict=True):
        assert expected in (message or ""), call
    assert_same(render(page, lyrics="hello")[0], native("--lyrics", "hello")[0])


def test_a_voice_without_the_usual_engine_sings_with_its_first(page, small_voice):
    page.evaluate("async (pack) => voice = await Voice.open(decoded(pack))", as_text(small_voice))
    expected = native("--lyrics", "ah", "--engine", "fm", voice=small_voice)[0]
    assert_same(render(page, lyrics="ah")[0], expected)
    body = 'window.refusal = await failure(() => singer.setEngine("psola")); await singer.note(48);'
    assert np.abs(perform(page, 0.5, body)).max() > 1000
    assert "built without the psola engine" in page.evaluate("refusal")


def test_a_colour_is_chosen_as_natively(page, tmp_path):
    bank, pack = tmp_path / "bank", tmp_path / "bank.ovpack"
    bank.mkdir()
    (tmp_path / "ah.json").write_text('{"text": "ah", "notes": [46], "durations": [1], "bpm": 60}')
    for name, shift in [("plain", 1), ("bright", 1.3)]:
        shifted = f"formant_shift={shift}"
        ovpack("sing", VOICE, tmp_path / "ah.json", "--set", shifted, "-o", bank / f"{name}.wav")
    times = "100,100,-700,20,10"
    (bank / "oto.ini").write_text(f"plain.wav=あ,{times}\nbright.wav=あB,{times}\n")
    (bank / "character.yaml").write_text("subbanks:\n- {color: ''}\n- {color: bright, suffix: B}\n")
    ovpack("build", bank, "-o", pack, "--no-cache")
    script = "async (pack) => (voice = await Voice.open(decoded(pack))).colours"
    assert page.evaluate(script, as_text(pack)) == ["bright"]

    expected = native("--lyrics", "あ", "--set", "colour=bright", voice=pack)[0]
    assert_same(render(page, lyrics="あ", colour="bright")[0], expected)
    note = "await singer.note(46);"
    plain, bright = perform(page, 0.5, note), perform(page, 0.5, note, colour="bright")
    assert not np.array_equal(plain, bright)
    assert np.array_equal(perform(page, 0.5, f'singer.setColour("bright"); {note}'), bright)
    assert np.array_equal(perform(page, 0.5, f"singer.setColour(); {note}", colour="bright"), plain)
