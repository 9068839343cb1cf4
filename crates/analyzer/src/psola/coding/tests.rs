use bytemuck::{Zeroable, bytes_of, cast_slice, pod_collect_to_vec};
use ovpack_format::{Clip, Layout, PackWriter, Subbank, Tag, Take};

use super::*;
use crate::dsp::fft::{hann, with_fft};
use crate::dsp::statistics::{decibels, root_mean_square};
use crate::test_vowel::{RATE, VOWELS, noise, vowel};

const MARGIN: usize = 600;

/// The samples from `MARGIN` in, as they come back from a pack.
fn round_trip(samples: &[f32], sample_rate: u32, quality: Quality) -> Vec<f32> {
    let (count, lead) = (samples.len() - 2 * MARGIN, 77);
    let blocks = Blocks::encode(samples, [MARGIN, count, lead], sample_rate, quality);
    let clip = Clip { first_sample: blocks.lead, sample_count: count as u32, ..Clip::zeroed() };
    let (subbank, take, mut pack) = (Subbank::zeroed(), Take::zeroed(), Vec::new());
    let mut writer = PackWriter::new(sample_rate);
    writer.section(Tag::METADATA, []);
    writer.section(Tag::SUBBANKS, [bytes_of(&subbank)]);
    writer.section(Tag::TAKES, [bytes_of(&take)]);
    writer.section(Tag::CLIPS, [bytes_of(&clip)]);
    writer.section(Tag::BLOCK_OFFSETS, [cast_slice(&blocks.offsets)]);
    writer.section(Tag::CODED_WAVEFORM, [&blocks.bytes[..]]);
    writer.write(&mut pack).unwrap();
    let words: Vec<u32> = pod_collect_to_vec(&pack);
    let pack = &cast_slice(&words)[..pack.len()];
    let mut decoded = vec![0.0; count];
    Layout::read(pack).unwrap().view(pack).clip(0).waveform.read(0, &mut decoded);
    decoded
}

fn signal_to_noise(samples: &[f32], quality: Quality) -> f32 {
    let decoded = round_trip(samples, RATE, quality);
    let error = decoded.iter().zip(&samples[MARGIN..]).map(|(found, wanted)| found - wanted);
    decibels(root_mean_square(samples.to_vec()) / root_mean_square(error))
}

#[test]
fn a_vowel_is_coded_alike_at_any_pitch_and_level() {
    for (formants, pitch) in VOWELS.iter().zip([80.0, 220.0, 1_000.0].into_iter().cycle()) {
        for gain in [1e-4, 1.0] {
            let samples: Vec<_> = vowel(formants, pitch).iter().map(|it| it * gain).collect();
            let found =
                [Quality::DEFAULT, Quality::COMPACT].map(|it| signal_to_noise(&samples, it));
            assert!(found[0] > 36.0 && found[1] > 24.0, "{found:?} dB at {pitch} Hz");
        }
    }
}

/// The decibels in each 2 kHz, up to 20 kHz.
fn spectrum(samples: &[f32]) -> [f32; 10] {
    let mut powers = [0.0; 10];
    for window in samples.windows(441).step_by(110) {
        with_fft(441, |fft| {
            let bands = fft.forward_windowed(window, &hann(441)).chunks(20);
            for (power, band) in powers.iter_mut().zip(bands) {
                *power += band.iter().map(|bin| bin.norm_sqr()).sum::<f32>();
            }
        });
    }
    powers.map(|power| decibels(power.sqrt()))
}

#[test]
fn a_fricative_and_a_whisper_keep_their_spectrum_up_to_20_kilohertz() {
    let hiss: Vec<_> = noise().windows(2).map(|pair| pair[1] - 0.8 * pair[0]).collect();
    let ring = |(last, before): &mut (f32, f32), sample: &f32| {
        (*last, *before) = (sample + 1.7 * *last - 0.8 * *before, *last);
        Some(*last)
    };
    let whisper: Vec<_> = noise().iter().scan((0.0, 0.0), ring).collect();
    for (samples, quality) in [&hiss, &whisper]
        .into_iter()
        .flat_map(|it| [(it, Quality::DEFAULT), (it, Quality::COMPACT)])
    {
        let decoded = round_trip(samples, RATE, quality);
        let [wanted, found] = [&samples[MARGIN..][..decoded.len()], &decoded].map(spectrum);
        let errors: Vec<_> =
            found.iter().zip(wanted).map(|(found, wanted)| found - wanted).collect();
        assert!(errors.iter().all(|error| error.abs() < 1.0), "{errors:?} with {quality:?}");
    }
}

#[test]
fn the_silence_before_a_burst_stays_far_under_it() {
    for (quality, limit) in [(Quality::DEFAULT, -30.0), (Quality::COMPACT, -26.0)] {
        for (rate, start) in [22_050, 44_100]
            .into_iter()
            .flat_map(|rate| (1_500..1_756).step_by(16).map(move |start| (rate, start)))
        {
            let milliseconds = |count: usize| count * rate as usize / 1_000;
            let decay = |(index, sample): (usize, &f32)| {
                sample * (-(index as f32) / milliseconds(10) as f32).exp()
            };
            let burst: Vec<_> = noise().iter().enumerate().map(decay).collect();
            let decoded =
                round_trip(&[&vec![0.0; MARGIN + start], &burst[..]].concat(), rate, quality);
            let echo = root_mean_square(decoded[start - milliseconds(5)..start].to_vec());
            let found = decibels(echo / root_mean_square(burst[..milliseconds(5)].to_vec()));
            assert!(found < limit, "{found} dB at {rate} Hz with {quality:?}");
        }
    }
}

#[test]
fn silence_and_pure_tones_come_back() {
    let wave = |shape: fn(f32) -> f32| Vec::from_iter((0..4_000).map(|index| shape(index as f32)));
    let silence = round_trip(&wave(|_| 0.0), RATE, Quality::DEFAULT);
    assert!(silence.iter().all(|sample| sample.abs() < 1e-9));
    for samples in [wave(|at| (0.02 * at).sin()), wave(|at| (1.7 * at).sin())] {
        assert!(signal_to_noise(&samples, Quality::DEFAULT) > 25.0);
    }
}
