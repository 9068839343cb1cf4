//! Packs that were cut, changed or never were packs.

use ovpack_format::{Error, Layout, Tag, VERSION};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::sample::{Sample, open, verify};

#[test]
fn any_other_length_is_refused() {
    for version in 1..=VERSION {
        let pack = Sample::of_version(version).write();
        for length in 0..pack.len() {
            match open(&pack[..length], |_, _| ()) {
                Err(Error::NotAPack) => assert!(length < 8),
                Err(Error::WrongLength { found, .. }) => assert_eq!(found, length as u64),
                other => panic!("{length} bytes: {other:?}"),
            }
        }
        assert!(matches!(verify(&[&pack[..], &[0]].concat()), Err(Error::WrongLength { .. })));
    }
}

#[test]
fn verify_finds_any_flipped_bit_even_in_padding() {
    for version in 1..=VERSION {
        let mut pack = Sample::of_version(version).write();
        assert_eq!(verify(&pack), Ok(()));
        let mut in_padding = 0;
        for bit in 0..8 * pack.len() {
            pack[bit / 8] ^= 1 << (bit % 8);
            let error = verify(&pack).expect_err(&format!("bit {bit}"));
            in_padding += usize::from(error.to_string().contains("padding"));
            pack[bit / 8] ^= 1 << (bit % 8);
        }
        assert!(in_padding > 0);
    }
}

#[test]
fn opening_checks_the_index_and_leaves_the_bulk() {
    for version in 1..=VERSION {
        let pack = Sample::of_version(version).write();
        for section in open(&pack, |layout, _| layout.sections().to_vec()).unwrap() {
            let mut changed = pack.clone();
            changed[section.offset as usize] ^= 1;
            let is_index =
                [Tag::METADATA, Tag::SUBBANKS, Tag::TAKES, Tag::CLIPS].contains(&section.tag);
            assert_eq!(open(&changed, |_, _| ()).is_err(), is_index, "{}", section.tag);
            assert_eq!(verify(&changed), Err(Error::Checksum(section.tag)));
        }
    }
}

#[test]
fn a_newer_version_is_named_whatever_follows() {
    let mut pack = Sample::new().write();
    pack[8..12].copy_from_slice(&(VERSION + 1).to_le_bytes());
    pack[12..].fill(0xAB);
    let error = verify(&pack).unwrap_err();
    assert_eq!(error, Error::NewerVersion(VERSION + 1));
    assert!(error.to_string().contains(&format!("newer format version {}", VERSION + 1)));
}

#[test]
fn foreign_files_are_named_as_such() {
    let sent_as_text: Vec<u8> =
        Sample::new().write().into_iter().filter(|&byte| byte != b'\r').collect();
    for file in [&b""[..], b"RIFF\x24\0\0\0WAVEfmt ", b"PK\x03\x04", &[0; 4096], &sent_as_text] {
        assert_eq!(verify(file), Err(Error::NotAPack));
    }
}

#[test]
fn a_pack_has_the_earliest_version_that_holds_it_and_no_array_twice() {
    for version in 1..=VERSION {
        let pack = Sample::of_version(version).write();
        assert_eq!(open(&pack, |layout, _| layout.version()), Ok(version));
    }
    let (mut twice, mut half) = (Sample::coded(), Sample::coded());
    twice.sections.push((Tag::MARKS, vec![0; 24]));
    half.section(Tag::CODED_WAVEFORM).clear();
    for (sample, cause) in [(twice, "MRKQ does not belong"), (half, "waveform is incomplete")] {
        assert!(verify(&sample.write()).unwrap_err().to_string().contains(cause));
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn verify_finds_any_changed_bytes(
        version in 1..=VERSION,
        changes in vec((any::<usize>(), any::<u8>()), 1..20),
    ) {
        let sound = Sample::of_version(version).write();
        let mut pack = sound.clone();
        for (at, byte) in changes {
            pack[at % sound.len()] = byte;
        }
        prop_assert_eq!(verify(&pack).is_ok(), pack == sound);
    }

    #[test]
    fn noise_after_a_sound_start_is_refused(
        version in 1..=VERSION,
        kept in 0..32_usize,
        noise in vec(any::<u8>(), 0..400),
    ) {
        prop_assert!(verify(&[&Sample::of_version(version).write()[..kept], &noise].concat()).is_err());
    }

    /// A faulty writer gives wrong numbers the right checksums.
    #[test]
    fn an_index_that_opens_stays_within_the_data(
        version in 1..=VERSION,
        changes in vec((0..4_usize, any::<usize>(), prop_oneof![0..4_u8, any::<u8>()]), 1..4),
    ) {
        let mut sample = Sample::of_version(version);
        for (section, at, byte) in changes {
            let bytes = &mut sample.sections[section].1;
            let at = at % bytes.len();
            bytes[at] = byte;
        }
        _ = open(&sample.write(), |layout, bytes| {
            let view = layout.view(bytes);
            for take in view.takes {
                let (record, clip) = (view.clips[take.clip as usize], view.clip(take.clip));
                assert!(usize::from(take.subbank) < view.subbanks.len());
                assert!(view.takes_of(take.unit).contains(take));
                assert!(0.0 <= take.start && take.start <= take.end && take.end <= 0.04);
                assert_eq!((0..).map_while(|at| clip.mark(at)).count(), record.mark_count as usize);
                let lpc_count = (0..).map_while(|at| clip.lpc_frame(at)).count();
                assert_eq!([clip.frame_count(), lpc_count], [record.frame_count as usize; 2]);
                assert!(record.first_sample + record.sample_count <= [320, 512][version as usize - 1]);
            }
        });
    }

    #[test]
    fn any_bytes_decode_to_finite_samples(
        blocks in vec(prop_oneof![Just(0), Just(255), any::<u8>()], 1..600),
        offsets in prop::array::uniform3(prop_oneof![0..600_u32, any::<u32>()]),
        first in prop_oneof![-200..200_i64, any::<i64>()],
    ) {
        let mut sample = Sample::coded();
        *sample.section(Tag::CODED_WAVEFORM) = blocks;
        *sample.section(Tag::BLOCK_OFFSETS) = offsets.map(u32::to_le_bytes).concat();
        let mut samples = [f32::NAN; 200];
        let read = |layout: Layout, bytes: &[u8]| {
            layout.view(bytes).clip(1).waveform.read(first, &mut samples);
        };
        open(&sample.write(), read).unwrap();
        prop_assert!(samples.iter().all(|sample| sample.is_finite()));
    }
}
