//! MP3, Ogg Vorbis and M4A. Each file is [`sweep`] from ffmpeg's encoder.

use std::f64::consts::TAU;

use ovpack_voicebank::{AudioStream, read_audio};

use crate::bank::{Bank, RATE, assert_problems, chunk, format_chunk, wav, zip};

const FILES: [(&str, &[u8]); 3] = [
    ("mp3", include_bytes!("sweep.mp3")),
    ("ogg", include_bytes!("sweep.ogg")),
    ("m4a", include_bytes!("sweep.m4a")),
];

/// Half a second that rises from 300 to 2,300 Hz.
fn sweep(index: usize) -> f64 {
    let time = index as f64 / f64::from(RATE);
    0.5 * (TAU * (300.0 * time + 2000.0 * time * time)).sin()
}

/// A shift of one sample would leave 6 dB.
#[track_caller]
fn assert_is_sweep(samples: &[f32], first: usize, name: &str) {
    let (mut signal, mut noise) = (0.0, 0.0);
    for (index, &sample) in (first..).zip(samples) {
        signal += sweep(index).powi(2);
        noise += (sweep(index) - f64::from(sample)).powi(2);
    }
    let ratio = 10.0 * f64::log10(signal / noise);
    assert!(ratio > 18.0, "{name}: {ratio:.1} dB");
}

#[test]
fn the_encoders_delay_and_padding_are_left_out() {
    for (extension, bytes) in FILES {
        let audio = read_audio(&Bank::empty().with("a", bytes).path("a")).unwrap();
        assert_eq!((audio.sample_rate, audio.samples.len()), (RATE, 8000), "{extension}");
        assert_is_sweep(&audio.samples, 0, extension);
    }
}

#[test]
fn a_lossy_recording_serves_either_layout_with_one_notice() {
    for (extension, bytes) in FILES {
        let labelled = Bank::empty().with("labels.txt", "0.25\t0.4\tA");
        let labelled = labelled.with(&format!("audio.{extension}"), bytes).open();
        let (a, b) = (format!("a.{extension}"), format!("b.{extension}"));
        let oto = b"a.wav=aa,250,0,-150\nb.wav=iy,250,0,-150";
        let zipped =
            Bank::empty().with("v.zip", zip(&[(&a, bytes), (&b, bytes), ("oto.ini", oto)]));
        for voicebank in [labelled, zipped.open_at("v.zip").unwrap()] {
            assert_problems(&voicebank, &["lossy audio"]);
            for take in &voicebank.takes {
                assert_is_sweep(&voicebank.read(take, 0.0).unwrap().samples, 4000, extension);
            }
        }
    }
}

#[test]
fn a_stream_gives_every_sample_once_in_small_chunks() {
    let samples = Vec::from_iter((0..400_000).map(|index| (index % 30_011) as i16));
    let data = Vec::from_iter(samples.iter().flat_map(|sample| sample.to_le_bytes()));
    let file = wav(&[&format_chunk(1, 1, RATE, 2, 16, &[]), &chunk(b"data", &data)]);
    let bank = Bank::empty().with("a.wav", file);
    let stream = AudioStream::open(&bank.path("a.wav")).unwrap();
    assert_eq!((stream.sample_rate(), stream.is_lossy()), (RATE, false));
    let chunks: Vec<_> = stream.map(Result::unwrap).collect();
    assert!(chunks.len() > 2);
    assert!(chunks.concat().iter().map(|sample| (sample * 32_768.0) as i16).eq(samples));
}

#[test]
fn damage_never_panics() {
    let bank = Bank::empty();
    for (_, bytes) in FILES {
        for at in (0..bytes.len()).step_by(23) {
            let mut damaged = bytes.to_vec();
            damaged[at] ^= 0xA5;
            for file in [&damaged[..], &bytes[..at]] {
                std::fs::write(bank.path("a"), file).unwrap();
                if let Ok(audio) = read_audio(&bank.path("a")) {
                    assert!(audio.samples.iter().all(|sample| sample.is_finite()));
                }
            }
        }
    }
}
