//! Room on disk for what is unzipped or decoded.

use std::fs::File;
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::sync::Arc;

use super::source::Span;

/// One nameless temporary file, which the system removes even if the program is killed.
#[derive(Default)]
pub(crate) struct Spool(Option<Arc<File>>);

impl Spool {
    /// Adds what `write` writes. It must not read from this spool: on Windows that moves the cursor.
    pub(crate) fn append<E: From<io::Error>>(
        &mut self,
        write: impl FnOnce(&mut dyn Write) -> Result<(), E>,
    ) -> Result<Span, E> {
        let file = match &self.0 {
            Some(file) => file,
            None => self.0.insert(Arc::new(tempfile::tempfile().map_err(|error| {
                io::Error::new(error.kind(), format!("cannot make a temporary file: {error}"))
            })?)),
        };
        let mut writer = BufWriter::with_capacity(1 << 16, &**file);
        let start = writer.seek(SeekFrom::End(0))?;
        write(&mut writer)?;
        writer.flush()?;
        Ok(Span::new(file.clone(), start, writer.stream_position()? - start))
    }
}
