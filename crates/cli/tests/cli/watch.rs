use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use crate::support::Studio;

/// Only keeps a broken watcher from hanging the tests.
const PATIENCE: Duration = Duration::from_secs(120);

struct Watcher(Child, Receiver<String>);

impl Watcher {
    fn start(studio: &Studio, pack: &str) -> Self {
        let mut command = studio.command(&["build", "voice", "-o", pack, "--watch"]);
        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        let (sender, lines) = mpsc::channel();
        let stderr = BufReader::new(child.stderr.take().unwrap());
        thread::spawn(move || stderr.lines().try_for_each(|line| sender.send(line.unwrap())));
        Self(child, lines)
    }

    /// Waits for the end of a build that printed `part`.
    fn await_build(&self, part: &str) {
        for wanted in [part, "Watching"] {
            while !self.1.recv_timeout(PATIENCE).expect(wanted).contains(wanted) {}
        }
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).unwrap();
    }
}

#[test]
fn each_save_rebuilds_the_pack_and_the_demo_and_half_a_save_does_no_harm() {
    let studio = Studio::with_voice();
    let watcher = Watcher::start(&studio, "voice/own.ovpack");
    watcher.await_build("(18 analysed)");
    let (pack, demo) = (studio.read("voice/own.ovpack"), studio.read("voice/own.wav"));

    let labels = String::from_utf8(studio.read("voice/labels.txt")).unwrap();
    studio.write("voice/labels.txt", "");
    watcher.await_build("no labels");
    assert!(studio.read("voice/own.ovpack") == pack);

    studio.write("voice/labels.txt", labels.replacen("0.100", "0.200", 1));
    watcher.await_build("(1 analysed)");
    assert!(studio.read("voice/own.ovpack") != pack && studio.read("voice/own.wav") != demo);
    // Its own files, which are within the voice here, do not set it off again.
    assert!(watcher.1.recv_timeout(Duration::from_millis(600)).is_err());
}

#[test]
fn it_follows_a_replaced_folder_and_ignores_what_the_build_does_not_read() {
    let studio = Studio::with_voice();
    let watcher = Watcher::start(&studio, "own.ovpack");
    watcher.await_build("(18 analysed)");
    for name in ["voice/.git/index", "voice/audio.aup3", "voice/build.log"] {
        studio.write(name, "noise");
    }
    assert!(watcher.1.recv_timeout(Duration::from_millis(800)).is_err());

    crate::support::voice::write(&studio.path("new"));
    studio.edit("new/labels.txt", "0.100", "0.200");
    std::fs::remove_dir_all(studio.path("voice")).unwrap();
    std::fs::rename(studio.path("new"), studio.path("voice")).unwrap();
    watcher.await_build("(1 analysed)");
}

#[cfg(unix)]
#[test]
fn it_follows_a_linked_recording() {
    let studio = Studio::with_voice();
    std::fs::rename(studio.path("voice/audio.wav"), studio.path("far.wav")).unwrap();
    std::os::unix::fs::symlink("../far.wav", studio.path("voice/audio.wav")).unwrap();
    let watcher = Watcher::start(&studio, "own.ovpack");
    watcher.await_build("(18 analysed)");
    let mut audio = studio.read("far.wav");
    audio[8_000..8_100].fill(0);
    studio.write("far.wav", audio);
    watcher.await_build("(1 analysed)");
}
