use std::fs;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};
use ovpack_voicebank::Voicebank;
use tempfile::TempDir;

use super::*;
use crate::files::text_file::encode;

/// A voice with a second of sound, and one label file.
struct Bank(TempDir, PathBuf);

impl Bank {
    fn new(name: &str, bytes: impl AsRef<[u8]>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let (sample_format, path) = (hound::SampleFormat::Int, folder.path().join(name));
        let spec =
            hound::WavSpec { channels: 1, sample_rate: 8_000, bits_per_sample: 16, sample_format };
        let mut wav = hound::WavWriter::create(folder.path().join("audio.wav"), spec).unwrap();
        (0..8_000).for_each(|_| wav.write_sample(0_i16).unwrap());
        fs::write(&path, bytes).unwrap();
        Self(folder, path)
    }

    fn open(&self) -> Voicebank {
        Voicebank::open(self.0.path(), &Default::default()).unwrap()
    }

    fn edit(&self, edit: impl Fn(&Editor) -> Result<Patch, Problem>) -> Result<Patch, Problem> {
        let editor = Editor::open(&self.1)?;
        let patch = edit(&editor)?;
        editor.save(&patch).map(|()| patch)
    }

    fn move_first(&self, [start, boundary, end]: [Option<f64>; 3]) -> Patch {
        let take = self.open().takes.remove(0);
        self.edit(|editor| editor.moved(&take, 1.0, Times { start, boundary, end })).unwrap()
    }

    fn bytes(&self) -> Vec<u8> {
        fs::read(&self.1).unwrap()
    }
}

const START: [Option<f64>; 3] = [Some(0.15), None, None];
const BOUNDARY: [Option<f64>; 3] = [None, Some(0.3), None];
const WHOLE: [Option<f64>; 3] = [Some(0.15), Some(0.27), Some(0.55)];
const END: [Option<f64>; 3] = [None, None, Some(0.7)];

/// The move gives the `after` bytes, and its inverse those `before`.
#[track_caller]
fn assert_moves(name: &str, before: &[u8], times: [Option<f64>; 3], after: &[u8]) {
    let bank = Bank::new(name, before);
    let patch = bank.move_first(times);
    assert_eq!(bank.bytes().escape_ascii().to_string(), after.escape_ascii().to_string());
    bank.edit(|_| Ok(patch.inverse())).unwrap();
    assert_eq!(bank.bytes(), before);
}

#[test]
fn only_the_fields_of_an_oto_line_that_move_are_written() {
    for (before, times, after) in [
        ("100.0,200.50,-400,120, 30 ", BOUNDARY, "100.0,200.50,-400,200, 30 "),
        ("100.0,200.50,-400,120,30", START, "150,150.5,-350,70,0"),
        ("100.0,200.50,400,120,-20", START, "150,150.5,400,70,-20"),
        ("100.0,200.50,-400,120,30", END, "100.0,200.50,-600,120,30"),
        ("100.0,200.50,400,120,30,", END, "100.0,200.50,300,120,30,"),
        ("100,0,200,5,-400,0,120,0,30,0", BOUNDARY, "100,0,200,5,-400,0,200,000,30,0"),
        ("100.0,200.50,-400.0,120.0,30", WHOLE, "150,200.50,-400.0,120.0,30"),
        ("100", BOUNDARY, "100,,,200,"),
    ] {
        let [before, after] = [before, after].map(|it| format!("audio.wav=s aa,{it}\r\n; end"));
        assert_moves("oto.ini", before.as_bytes(), times, after.as_bytes());
    }
}

#[test]
fn an_edit_keeps_the_encoding() {
    let text = |lead| format!("\u{feff}audio.wav=a か,100,200,-400,{lead},30\r\n#終\r\n");
    for encoding in [UTF_8, UTF_16LE, UTF_16BE] {
        let [before, after] = [120, 200].map(|lead| encode(&text(lead), encoding).unwrap());
        assert_moves("oto.ini", &before, BOUNDARY, &after);
    }
    // The remark is the second of Shift-JIS's two codes for ≒.
    let shift_jis = |lead: &[u8]| {
        [b"#Charset:Shift_JIS\n#\x87\x90\naudio.wav=a \x82\xa9,100,200,-400,", lead, b",30"]
            .concat()
    };
    assert_moves("oto.ini", &shift_jis(b"120"), BOUNDARY, &shift_jis(b"200"));
}

#[test]
fn a_region_and_its_boundary_are_moved_in_audacity_labels() {
    for (before, times, after) in [
        ("0.1\t0.5\tsA\n", START, "0.150000\t0.5\tsA\n"),
        ("\"0,1\" \"0,5\"  sA", END, "\"0,1\" \"0,700000\"  sA"),
        (
            "0.1\t0.5\tsA\r\n\\\t80\t900\r\n",
            BOUNDARY,
            "0.300000\t0.300000\ts|A\r\n0.1\t0.5\tsA\r\n\\\t80\t900\r\n",
        ),
        (
            "0.1\t0.5\tsA\n0.2\t0.2\tA|s\n0.2\t0.2\ts | A\n",
            BOUNDARY,
            "0.1\t0.5\tsA\n0.2\t0.2\tA|s\n0.300000\t0.300000\ts | A\n",
        ),
    ] {
        assert_moves("labels.txt", before.as_bytes(), times, after.as_bytes());
    }
}

#[test]
fn a_take_is_left_out_without_a_warning_and_put_back() {
    for (name, text, label) in [
        ("labels.txt", "\u{feff}0.1\t0.5\tsA\n0.2\t0.2\ts|A\n0.5\t0.9\tA\n", "sA"),
        (
            "oto.ini",
            "\u{feff}audio.wav=s aa,100,0,-400,0,0\naudio.wav=aa,500,0,0,0,0\n#a=b",
            "s aa",
        ),
    ] {
        let bank = Bank::new(name, text);
        bank.edit(|editor| editor.left_out(1)).unwrap();
        let voicebank = bank.open();
        assert_eq!((voicebank.takes.len(), voicebank.problems), (1, vec![]));
        assert_eq!(Editor::open(&bank.1).unwrap().lines_left_out(), [(1, label.into())]);
        bank.edit(|editor| editor.put_back(1)).unwrap();
        assert_eq!(bank.bytes(), text.as_bytes());
    }
}

#[test]
fn what_was_saved_elsewhere_is_never_overwritten() {
    let bank = Bank::new("labels.txt", "0.1\t0.5\tsA\n");
    let undo = bank.move_first(START).inverse();
    fs::write(&bank.1, "0.6\t0.9\tA\n0.150000\t0.5\tsA\n").unwrap();
    bank.edit(|_| Ok(undo.clone())).unwrap();
    assert_eq!(bank.bytes(), b"0.6\t0.9\tA\n0.1\t0.5\tsA\n");
    assert!(bank.edit(|_| Ok(undo.clone())).unwrap_err().message.contains("changed elsewhere"));

    let saved_meanwhile = bank.edit(|editor| {
        fs::write(&bank.1, "theirs").unwrap();
        editor.left_out(1)
    });
    assert!(saved_meanwhile.unwrap_err().message.contains("changed elsewhere"));
    assert_eq!(bank.bytes(), b"theirs");
}
