//! In a process of its own, since no file can be replaced in it afterwards.

use std::io::Write;
use std::sync::mpsc;
use std::{fs, thread};

use ovpack_replace::{discard_partial_files, replace};

#[test]
fn an_interrupted_write_leaves_the_earlier_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("song.wav");
    fs::write(&path, "earlier").unwrap();
    let files = || fs::read_dir(folder.path()).unwrap().count();

    let (begun, has_begun) = mpsc::channel();
    let target = path.clone();
    thread::spawn(move || {
        replace::<()>(&target, |out| {
            out.write_all(b"half")?;
            begun.send(()).unwrap();
            loop {
                thread::park();
            }
        })
    });
    has_begun.recv().unwrap();
    assert_eq!(files(), 2);
    discard_partial_files();
    assert_eq!(files(), 1);
    assert_eq!(fs::read(&path).unwrap(), b"earlier");
}
