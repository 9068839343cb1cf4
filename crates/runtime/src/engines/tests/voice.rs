//! A pack of four known sounds, and a rig that drives one engine through them.

use std::{array::from_fn, f32::consts::TAU, sync::LazyLock};

use bytemuck::{Zeroable, bytes_of, cast_slice};
use ovpack_format::{
    Clip, Formant, FormantFrame, Frame, LpcFrame, Mark, Metadata, PackWriter, Packet, Share,
    Subbank, Tag, Take,
};

use super::measure::RATE;
use crate::{
    Control, EngineKind, Pack,
    control::Controls,
    dsp::{fast_math::cosine, random::Random},
    engines::{Parameters, Setup, Source, TICK_SECONDS},
};

/// The times of the frames in the first clip.
pub(super) const EE: f32 = 0.0;
pub(super) const OO: f32 = 0.01;
pub(super) const AH: f32 = 0.02;
pub(super) const HISS: f32 = 0.03;
pub(super) const LEVEL: f32 = 0.1;

/// The formants of each frame. The hiss is strongest at its last.
pub(super) const FORMANTS: [[f32; 4]; 4] = [
    [300.0, 2_300.0, 3_000.0, 3_700.0],
    [320.0, 850.0, 2_250.0, 3_400.0],
    [750.0, 1_500.0, 2_500.0, 3_500.0],
    [3_500.0, 3_700.0, 3_900.0, 3_800.0],
];
const SHARES: [f32; 4] = [0.86, 0.48, 0.15, 0.08];
const BANDWIDTH: f32 = 100.0;
/// The length of each sound in the second clip, which holds the waveform.
const RECORDED_SECONDS: f32 = 0.2;
const SCALE: f32 = 1.0 / 32_768.0;

fn formant_frame(frame: usize) -> FormantFrame {
    let is_voiced = frame < 3;
    FormantFrame {
        voice_bar: Formant::default(),
        formants: from_fn(|index| Formant {
            frequency: FORMANTS[frame][index] as u16,
            bandwidth: BANDWIDTH as u16,
            level: Share::new(if is_voiced { SHARES[index] } else { 0.0 }),
        }),
        noise: from_fn(|band| Share::new(f32::from(!is_voiced && band == 9))),
    }
}

fn packet(frame: usize) -> Packet {
    let sample = |index: usize| {
        let time = index as f32 / Packet::RATE;
        let ringing = FORMANTS[frame].iter().zip(SHARES);
        let sum: f32 = ringing.map(|(hertz, share)| share * (TAU * hertz * time).cos()).sum();
        (4_000.0 * sum * (-TAU * BANDWIDTH * time).exp()) as i16
    };
    Packet { voiced_up_to: if frame < 3 { 11_025 } else { 0 }, samples: from_fn(sample) }
}

fn lpc_frame(frame: usize) -> LpcFrame {
    let mut polynomial = [0.0; LpcFrame::ORDER + 1];
    polynomial[0] = 1.0;
    for hertz in &FORMANTS[frame][if frame < 3 { 0.. } else { 3.. }] {
        let radius = (-0.5 * TAU * BANDWIDTH / LpcFrame::RATE).exp();
        let pair = [-2.0 * radius * (TAU * hertz / LpcFrame::RATE).cos(), radius * radius];
        for power in (1..=LpcFrame::ORDER).rev() {
            polynomial[power] += pair[0] * polynomial[power - 1]
                + if power > 1 { pair[1] * polynomial[power - 2] } else { 0.0 };
        }
    }
    let mut reflection = [0; LpcFrame::ORDER];
    for order in (1..=LpcFrame::ORDER).rev() {
        let (last, above) = (polynomial[order], polynomial);
        reflection[order - 1] = (last * 32_768.0) as i16;
        for power in 1..order {
            polynomial[power] = (above[power] - last * above[order - power]) / (1.0 - last * last);
        }
    }
    let voiced = f32::from(frame < 3);
    LpcFrame { reflection, pulse: Share::new(voiced), noise: Share::new(1.0 - voiced) }
}

/// The four sounds as a recording, for `psola`: pulses that ring at the formants, and then noise.
fn recording() -> (Vec<i16>, Vec<Mark>) {
    const PERIOD: usize = 441;
    let length = (RECORDED_SECONDS * RATE) as usize;
    let (mut samples, mut marks, mut random) = (Vec::new(), Vec::new(), Random::new(3));
    for (frame, formants) in FORMANTS.iter().enumerate() {
        let is_voiced = frame < 3;
        let harmonic = |number: u16| {
            let hertz = f32::from(number) * RATE / PERIOD as f32;
            let resonance = |centre: f32| 1.0 / (1.0 + ((hertz - centre) / BANDWIDTH).powi(2));
            let peaks =
                formants.iter().zip(SHARES).map(|(&centre, share)| share * resonance(centre));
            (hertz, peaks.sum(), 0.0)
        };
        let partials: Vec<(f32, f32, f32)> = match is_voiced {
            true => (1..45).map(harmonic).collect(),
            false => {
                (0..150).map(|_| (random.between(3.3e3, 4.3e3), 1.0, random.bipolar())).collect()
            }
        };
        let rms = partials.iter().map(|partial| 0.5 * partial.1.powi(2)).sum::<f32>().sqrt();
        samples.extend((0..length).map(|index| {
            let time = if is_voiced { index % PERIOD } else { index } as f32 / RATE;
            let sines =
                partials.iter().map(|(hertz, size, phase)| size * cosine(hertz * time + phase));
            (sines.sum::<f32>() * LEVEL / rms / SCALE) as i16
        }));
        marks.extend((frame * length..samples.len()).step_by(PERIOD).map(|position| Mark {
            position: position as f32,
            period: if is_voiced { PERIOD as f32 } else { 0.0 },
            level: LEVEL,
        }));
    }
    (samples, marks)
}

/// The pack's bytes, once `spoil` has had each section that the engines read.
pub(super) fn pack_bytes(mut spoil: impl FnMut(&mut [u8])) -> Vec<u8> {
    let (samples, marks) = recording();
    let mut frames = [
        (Tag::MARKS, cast_slice(&marks).to_vec()),
        (Tag::WAVEFORM, cast_slice(&samples).to_vec()),
        (Tag::FRAMES, cast_slice(&[Frame { level: LEVEL, gain: 1.0 }; 4]).to_vec()),
        (Tag::PACKETS, cast_slice(&[0, 1, 2, 3].map(packet)).to_vec()),
        (Tag::LPC, cast_slice(&[0, 1, 2, 3].map(lpc_frame)).to_vec()),
        (Tag::FORMANTS, cast_slice(&[0, 1, 2, 3].map(formant_frame)).to_vec()),
    ];
    let (metadata, subbank, take) =
        (Metadata::default().encode(), Subbank::zeroed(), Take::zeroed());
    let (sample_count, mark_count) = (samples.len() as u32, marks.len() as u32);
    let clips = [
        Clip { frame_count: 4, ..Clip::zeroed() },
        Clip { sample_count, mark_count, scale: SCALE, ..Clip::zeroed() },
    ];
    let mut writer = PackWriter::new(RATE as u32);
    writer.section(Tag::METADATA, [&metadata[..]]);
    writer.section(Tag::SUBBANKS, [bytes_of(&subbank)]);
    writer.section(Tag::TAKES, [bytes_of(&take)]);
    writer.section(Tag::CLIPS, [cast_slice(&clips)]);
    for (tag, bytes) in &mut frames {
        spoil(bytes);
        writer.section(*tag, [&bytes[..]]);
    }
    let mut bytes = Vec::new();
    writer.write(&mut bytes).unwrap();
    bytes
}

pub(super) fn pack() -> Pack<'static> {
    static BYTES: LazyLock<Vec<u8>> = LazyLock::new(|| pack_bytes(|_| ()));
    Pack::from_bytes(&BYTES).unwrap()
}

pub(super) fn setup(sample_rate: f32) -> Setup {
    let tick_samples = (TICK_SECONDS * sample_rate).round() as usize;
    Setup { sample_rate, pack_rate: RATE, tick_samples, random: Random::new(1) }
}

pub(super) fn parameters(
    controls: &Controls,
    pitch: f32,
    time: f32,
    attack: bool,
) -> Parameters<'_> {
    let source = Source { time, bounds: [EE, HISS], weight: 1.0, gain: 1.0, ..Source::default() };
    Parameters { sources: [source, Source::default()], pitch, controls, attack }
}

/// A place in the recording of the sound at `time`. It runs to and fro, as a held sound does.
fn recorded(time: f32, tick: usize) -> Source {
    let passed = tick as f32 * TICK_SECONDS % RECORDED_SECONDS - 0.5 * RECORDED_SECONDS;
    let time = ((time / OO).round() + 0.25) * RECORDED_SECONDS + passed.abs();
    let (speed, bounds) = (passed.signum(), [0.0, 4.0 * RECORDED_SECONDS]);
    Source { clip: 1, time, speed, bounds, weight: 1.0, gain: 1.0 }
}

/// One engine with its settings.
pub(super) struct Rig<'a> {
    pub engine: EngineKind,
    pub pack: Pack<'a>,
    pub controls: Controls,
    pub sample_rate: f32,
    pub block: usize,
    pub ticks: usize,
}

impl Rig<'_> {
    pub(super) fn new(engine: EngineKind, settings: &[(Control, f32)]) -> Self {
        let mut controls = Controls::default();
        settings.iter().for_each(|&(control, value)| controls.set(control, value));
        Self { engine, pack: pack(), controls, sample_rate: RATE, block: usize::MAX, ticks: 200 }
    }

    /// Sings the pitch and the time in the clip that `score` gives for each tick.
    pub(super) fn sing(&self, score: impl Fn(usize) -> (f32, f32)) -> Vec<f32> {
        let setup = setup(self.sample_rate);
        let (tick_samples, pack) = (setup.tick_samples, self.pack.view());
        let mut engine = self.engine.build(setup);
        let mut samples = vec![0.0; self.ticks * tick_samples];
        for (tick, out) in samples.chunks_mut(tick_samples).enumerate() {
            let (pitch, time) = score(tick);
            let mut parameters = parameters(&self.controls, pitch, time, tick == 0);
            if self.engine == EngineKind::Psola {
                parameters.sources[0] = recorded(time, tick);
            }
            engine.update(&pack, &parameters);
            out.chunks_mut(self.block).for_each(|block| engine.render(&pack, block));
        }
        samples
    }

    /// One sound at one pitch, once it has settled.
    pub(super) fn hold(&self, pitch: f32, time: f32) -> Vec<f32> {
        self.sing(|_| (pitch, time)).split_off((0.1 * self.sample_rate) as usize)
    }
}
