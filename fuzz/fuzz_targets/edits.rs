//! The studio's edits of a label file, each of which must be undone to the byte. The first byte
//! chooses the file.

#![no_main]

use std::fs;

use ovpack_label::edit::{Editor, Times};
use ovpack_voicebank::Voicebank;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, bytes)) = bytes.split_first() else { return };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(["labels.txt", "oto.ini"][usize::from(choice % 2)]);
    fs::write(folder.path().join("audio.wav"), ovpack_fuzz::recording()).unwrap();
    fs::write(&path, bytes).unwrap();
    let Ok(editor) = Editor::open(&path) else { return };

    let takes = Voicebank::open(folder.path(), &Default::default()).map(|it| it.takes);
    let times = Times { start: Some(0.1), boundary: Some(0.2), end: Some(0.4) };
    let moved = takes.iter().flatten().take(2).map(|take| editor.moved(take, 1.0, times));
    let put_back = editor.lines_left_out().into_iter().take(2).map(|it| editor.put_back(it.0));
    for patch in moved.chain(put_back).chain([editor.left_out(1)]).flatten() {
        for step in [&patch, &patch.inverse()] {
            Editor::open(&path).unwrap().save(step).unwrap();
        }
        assert!(fs::read(&path).unwrap() == bytes);
    }
});
