//! WAV, AIFF and FLAC as editors and recorders write them.

use ovpack_voicebank::{Audio, read_audio};

use crate::bank::{Bank, RAMP_FLAC, RATE, assert_problems, chunk, format_chunk, ramp, wav};

/// Every form of sample holds these exactly.
const SAMPLES: [f32; 4] = [0.0, 0.5, -0.25, -1.0];
const INTEGER: u16 = 1;
const FLOAT: u16 = 3;

fn decode(bytes: &[u8]) -> Result<Audio, String> {
    read_audio(&Bank::empty().with("a.wav", bytes).path("a.wav")).map_err(|error| error.to_string())
}

#[track_caller]
fn assert_decodes(bytes: &[u8]) {
    assert_eq!(decode(bytes), Ok(Audio { samples: SAMPLES.into(), sample_rate: RATE, start: 0.0 }));
}

/// [`SAMPLES`] as little-endian integers of `width` bytes.
fn integers(width: usize) -> Vec<u8> {
    let bytes = |sample: f32| ((sample * 2_147_483_648.0) as i32).to_le_bytes()[4 - width..].into();
    SAMPLES.map::<_, Vec<u8>>(bytes).concat()
}

fn big_endian(mut bytes: Vec<u8>, width: usize) -> Vec<u8> {
    bytes.chunks_mut(width).for_each(<[u8]>::reverse);
    bytes
}

fn mono(tag: u16, width: u16, bits: u16, extension: &[u8], data: &[u8]) -> Vec<u8> {
    wav(&[&format_chunk(tag, 1, RATE, width, bits, extension), &chunk(b"data", data)])
}

fn plain_format() -> Vec<u8> {
    format_chunk(INTEGER, 1, RATE, 2, 16, &[])
}

#[test]
fn every_sample_form_with_every_length_of_fmt() {
    for (tag, width, data) in [
        (INTEGER, 1, vec![128, 192, 96, 0]),
        (INTEGER, 2, integers(2)),
        (INTEGER, 3, integers(3)),
        (INTEGER, 4, integers(4)),
        (FLOAT, 4, SAMPLES.map(f32::to_le_bytes).concat()),
        (FLOAT, 8, SAMPLES.map(|sample| f64::from(sample).to_le_bytes()).concat()),
    ] {
        for extension in [&[][..], &[0; 2], &[0; 24]] {
            assert_decodes(&mono(tag, width, 8 * width, extension, &data));
        }
        let mut extension = [0; 24];
        (extension[0], extension[8]) = (22, tag as u8);
        assert_decodes(&mono(0xFFFE, width, 8 * width, &extension, &data));
    }
}

#[test]
fn twenty_four_bits_at_either_end_of_four_bytes() {
    let numbers = [1, 0x40_0001, -0x20_0001];
    for shift in [0, 8] {
        let data = numbers.map(|number: i32| (number << shift).to_le_bytes()).concat();
        let expected = numbers.map(|number| number as f32 / 8_388_608.0);
        assert_eq!(decode(&mono(INTEGER, 4, 24, &[], &data)).unwrap().samples, expected);
    }
}

#[test]
fn odd_chunks_are_passed_over_padded_or_not() {
    let data = chunk(b"data", &integers(2));
    for name in [b"bext", b"iXML", b"LIST"] {
        let odd = chunk(name, b"odd");
        assert_decodes(&wav(&[&odd, &plain_format(), &odd, &data, &odd]));
        let unpadded = &odd[..odd.len() - 1];
        assert_decodes(&wav(&[unpadded, &plain_format(), unpadded, &data]));
    }
    assert_decodes(&wav(&[&data, &plain_format()]));
}

#[test]
fn a_data_length_that_is_unknown_or_ragged() {
    for (length, stray) in [(0, &[][..]), (u32::MAX, &[]), (9, &[0x55])] {
        let length = length.to_le_bytes();
        assert_decodes(&wav(&[&plain_format(), b"data", &length, &integers(2), stray]));
    }
}

#[test]
fn rf64_takes_its_length_from_ds64() {
    let sizes = chunk(b"ds64", &[0, 8, 4, 0].map(u64::to_le_bytes).concat()[..28]);
    let data = [b"data\xff\xff\xff\xff", &integers(2)[..]].concat();
    let mut file = wav(&[&sizes, &plain_format(), &data, &chunk(b"LIST", b"INFO")]);
    file[..8].copy_from_slice(b"RF64\xff\xff\xff\xff");
    assert_decodes(&file);
}

#[test]
fn big_endian_wav() {
    let header = b"RIFX\0\0\0\x2cWAVEfmt \0\0\0\x10\0\x01\0\x01\0\0\x3e\x80\0\0\x7d\0\0\x02\0\x10";
    assert_decodes(&[header, &b"data\0\0\0\x08"[..], &big_endian(integers(2), 2)].concat());
}

#[test]
fn aiff_and_aiff_c() {
    let chunk = |name: &[u8], parts: &[&[u8]]| {
        [name, &(parts.concat().len() as u32).to_be_bytes(), &parts.concat()].concat()
    };
    for (kind, bits, coding, data) in [
        (b"AIFF", 8, &b""[..], integers(1)),
        (b"AIFF", 16, b"", big_endian(integers(2), 2)),
        (b"AIFF", 24, b"", big_endian(integers(3), 3)),
        (b"AIFC", 16, b"sowt", integers(2)),
        (b"AIFC", 32, b"fl32", SAMPLES.map(f32::to_be_bytes).concat()),
    ] {
        let rate = b"\x40\x0c\xfa\0\0\0\0\0\0\0";
        let common = chunk(b"COMM", &[&[0, 1, 0, 0, 0, 4, 0, bits], rate, coding]);
        assert_decodes(&chunk(b"FORM", &[kind, &common, &chunk(b"SSND", &[&[0; 8], &data])]));
    }
}

#[test]
fn flac_with_a_tag_or_without_a_length() {
    let tagged = [b"ID3\x03\0\0\0\0\0\x02\0\0", RAMP_FLAC].concat();
    let mut piped = RAMP_FLAC.to_vec();
    piped[22..26].fill(0);
    for file in [RAMP_FLAC, &tagged, &piped] {
        assert!(decode(file).unwrap() == decode(&ramp()).unwrap());
    }
}

#[test]
fn a_take_is_read_with_its_margins_and_no_more() {
    // Its one point says that sample 4,096 lies far past the end of the file.
    let point = [&4_096_u64.to_be_bytes()[..], &(1_u64 << 40).to_be_bytes(), &[4, 0]].concat();
    let wrong_seek_table = [&RAMP_FLAC[..42], &[3, 0, 0, 18], &point, &RAMP_FLAC[42..]].concat();
    for file in [&ramp(), RAMP_FLAC, &wrong_seek_table] {
        let bank = Bank::oddvoices("0\t0.1\tA\n0.5\t0.6\tE\n0.9\t1\tI").with("audio.wav", file);
        let voicebank = bank.clean();
        for (take, numbers) in voicebank.takes.iter().zip([0..2400, 7200..10400, 13600..16000]) {
            let audio = voicebank.read(take, 0.05).unwrap();
            assert_eq!(audio.start, f64::from(numbers.start) / f64::from(RATE));
            assert!(audio.samples.into_iter().eq(numbers.map(|number| number as f32 / 32_768.0)));
        }
    }
}

#[test]
fn a_damaged_flac_block_spoils_only_its_takes() {
    let mut file = RAMP_FLAC.to_vec();
    file[RAMP_FLAC.len() - 4] ^= 0x10;
    let bank = Bank::oddvoices("0.1\t0.2\tA\n0.9\t1\tI").with("audio.wav", file);
    let voicebank = bank.clean();
    assert_eq!(voicebank.read(&voicebank.takes[0], 0.0).unwrap().samples[0], 1600.0 / 32_768.0);
    let message = voicebank.read(&voicebank.takes[1], 0.0).unwrap_err().to_string();
    assert!(message.contains("labels.txt:2: \"I\"") && message.contains("damaged"), "{message}");
}

#[test]
fn stereo_is_mixed_unless_a_channel_is_silent_or_inverted() {
    for (left, right) in [(1.0, 1.0), (1.25, 0.75), (0.0, 1.0), (1.0, 0.0), (1.0, -1.0)] {
        let data = SAMPLES.map(|sample| [left * sample, right * sample].map(f32::to_le_bytes));
        let format = format_chunk(FLOAT, 2, RATE, 4, 32, &[]);
        assert_decodes(&wav(&[&format, &chunk(b"data", &data.concat().concat())]));
    }
}

#[test]
fn each_recording_keeps_its_own_rate() {
    let rates = [16_000, 22_050, 32_000, 44_100, 48_000, 88_200, 96_000, 176_400, 192_000];
    let mut bank = Bank::empty()
        .with("oto.ini", rates.map(|rate| format!("{rate}.wav=aa,20,0,-20\n")).concat());
    for rate in rates {
        let data = chunk(b"data", &vec![0; rate as usize / 10]);
        let format = format_chunk(INTEGER, 1, rate, 2, 16, &[]);
        bank = bank.with(&format!("{rate}.wav"), wav(&[&format, &data]));
    }
    let voicebank = bank.clean();
    let read = voicebank.takes.iter().map(|take| voicebank.read(take, 0.0).unwrap());
    let found = Vec::from_iter(read.map(|audio| (audio.sample_rate, audio.samples.len())));
    assert_eq!(found, rates.map(|rate| (rate, rate as usize / 50)));
}

#[test]
fn a_cut_file_keeps_the_takes_that_are_whole() {
    let bank = Bank::oddvoices("0\t0.4\tA\n0.4\t0.8\tE").with("audio.wav", &ramp()[..16_044]);
    let cut = "Notice audio.wav: the file ends at 0.500 s";
    assert_problems(&bank.open(), &[cut, "Fault labels.txt:2: \"E\" ends at 0.8 s"]);
}

#[test]
fn what_cannot_be_read_is_named() {
    let data = chunk(b"data", &[0; 132]);
    for (file, cause) in [
        (Vec::new(), "empty"),
        (b"GIF89a".into(), "begins with \"GIF8\""),
        ([&b"OggS"[..], &[0; 24], b"OpusHead"].concat(), "is Opus; convert it to WAV"),
        (b"\x30\x26\xb2\x75\x8e".into(), "is WMA; convert it to WAV"),
        (b"OggS\0\x02".into(), "cannot decode the Ogg"),
        (b"ID3\x03\0\0\0\0\0\0\xff\xfb".into(), "MP3"),
        (b"version https://".into(), "Git LFS"),
        (wav(&[&plain_format()]), "no data chunk"),
        (wav(&[&data]), "no fmt chunk"),
        (wav(&[&plain_format(), &chunk(b"data", &[]), &chunk(b"LIST", b"INFO")]), "no samples"),
        (mono(2, 1, 4, &[], &[0; 8]), "compressed (format 0x0002)"),
        (mono(FLOAT, 4, 32, &[], &f32::NAN.to_le_bytes()), "a sample is NaN"),
        (wav(&[&format_chunk(INTEGER, 1, 1, 2, 16, &[]), &data]), "rate is 1 Hz"),
        (wav(&[&format_chunk(INTEGER, 0, RATE, 2, 16, &[]), &data]), "0 channels"),
        (wav(&[&format_chunk(INTEGER, 33, RATE, 2, 16, &[]), &data]), "33 channels"),
        (RAMP_FLAC[..RAMP_FLAC.len() / 2].into(), "cut short"),
    ] {
        let message = decode(&file).map(|audio| audio.samples.len()).unwrap_err();
        assert!(message.contains("a.wav: ") && message.contains(cause), "{message}");
    }
}
