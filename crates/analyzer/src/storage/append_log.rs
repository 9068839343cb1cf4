//! A file that many threads append whole records to, none waiting for another.

use std::fs::File;
use std::io::Write;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Mutex, PoisonError};

/// A record that cannot be written is dropped.
pub(crate) struct AppendLog {
    queue: Sender<Vec<u8>>,
    writer: Mutex<Writer>,
}

struct Writer {
    file: File,
    queued: Receiver<Vec<u8>>,
}

impl AppendLog {
    pub(crate) fn new(file: File) -> Self {
        let (queue, queued) = mpsc::channel();
        Self { queue, writer: Mutex::new(Writer { file, queued }) }
    }

    /// If another thread is writing, the record is left to it: to sleep and wake can take longer
    /// than to analyse a take.
    pub(crate) fn append(&self, record: Vec<u8>) {
        let _ = self.queue.send(record);
        if let Ok(mut writer) = self.writer.try_lock() {
            writer.write_queued();
        }
    }

    /// Writes whatever is left.
    pub(crate) fn finish(self) -> File {
        let mut writer = self.writer.into_inner().unwrap_or_else(PoisonError::into_inner);
        writer.write_queued();
        writer.file
    }
}

impl Writer {
    fn write_queued(&mut self) {
        for record in self.queued.try_iter() {
            let _ = self.file.write_all(&record);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn records_that_meet_a_busy_writer_are_written_later() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let log = AppendLog::new(file.reopen().unwrap());
        let append_while_busy = |record: &str| {
            let _busy = log.writer.lock().unwrap();
            log.append(record.into());
        };
        let written = || std::fs::read_to_string(file.path()).unwrap();
        append_while_busy("one ");
        assert_eq!(written(), "");
        log.append("two ".into());
        assert_eq!(written(), "one two ");
        append_while_busy("three");
        log.finish();
        assert_eq!(written(), "one two three");
    }
}
