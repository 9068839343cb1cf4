//! `psola` adds nothing above the band of its recordings.

use ovpack_runtime::{Control, Event, Note, Pack, Settings, Singer};

use crate::{
    made_up::{like_speech, pack_bytes, units_of},
    support::decibels_above,
};

/// Mostly hiss, which reaches the pack's Nyquist frequency at full strength.
fn sing(pack: &Pack, rate: u32, shift: f32) -> Vec<f32> {
    let (mut singer, mut conductor) = Singer::new(pack, &Settings::new(rate)).unwrap();
    conductor.queue_phonemes("sAs sAs").unwrap();
    conductor.send(0, Event::Set(Control::FormantShift, shift)).unwrap();
    for beat in [1, 2] {
        let length = u64::from(rate / 4);
        conductor.send(beat * length, Event::Note(Note::new(55.0).with_length(length))).unwrap();
    }
    let mut sound = vec![0.0; rate as usize];
    singer.render(&mut sound);
    sound
}

#[test]
fn what_lies_above_the_packs_band_is_55_decibels_down_at_every_rate_and_formant_shift() {
    let mut worst = f32::MIN;
    for pack_rate in [8_000, 16_000, 22_050, 44_100, 48_000] {
        let bytes = pack_bytes(pack_rate, units_of("As"), like_speech);
        let pack = Pack::from_bytes(&bytes).unwrap();
        for rate in [11_025, 22_050, 24_000, 32_000, 44_100, 48_000, 50_001, 96_000, 384_000] {
            for shift in [0.5_f32, 0.77, 0.99, 1.0, 1.01, 1.3, 2.0] {
                // Lowering the formants lowers the top of the band with them.
                let edge = 1.05 * 0.5 * pack_rate as f32 * shift.min(1.0) / rate as f32;
                if edge < 0.5 {
                    let images = decibels_above(&sing(&pack, rate, shift), edge);
                    assert!(
                        images < -55.0,
                        "{images} dB from {pack_rate} to {rate} Hz, by {shift}"
                    );
                    worst = worst.max(images);
                }
            }
        }
    }
    println!("the worst is {worst:.1} dB");
}

#[test]
fn a_fricative_keeps_the_top_of_its_band() {
    let bytes = pack_bytes(22_050, units_of("As"), like_speech);
    let pack = Pack::from_bytes(&bytes).unwrap();
    let [native, raised] = [22_050, 48_000].map(|rate| {
        let sound = sing(&pack, rate, 1.0);
        let share = |hertz: f32| 10_f32.powf(0.1 * decibels_above(&sound, hertz / rate as f32));
        10.0 * (share(8_000.0) - share(9_500.0)).log10()
    });
    assert!((native - raised).abs() < 0.5, "{native} and {raised} dB");
}
