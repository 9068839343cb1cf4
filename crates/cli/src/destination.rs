//! Where `sing` and `resing` put their audio.

use std::ffi::OsStr;
use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::{Result, ensure};

use crate::audio::{self, Format, Performance, wav};
use crate::messages;
use crate::output::{self, Kind};

/// What `-o` names, if it was given.
pub(crate) struct Destination<'a>(Option<(&'a Path, Format)>);

impl<'a> Destination<'a> {
    /// Refuses a format that is not written, before any work is done.
    pub(crate) fn new(path: Option<&'a Path>) -> Result<Self> {
        Ok(Self(path.zip(path.map(Format::of).transpose()?)))
    }

    /// With no `-o`, it writes `usual_name`, or the nearest name that holds nothing of the user's.
    pub(crate) fn write(
        &self,
        song: &mut dyn Performance,
        usual_name: &Path,
        inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<()> {
        match self.0 {
            Some((path, _)) if path.as_os_str() == "-" => {
                ensure!(
                    !io::stdout().is_terminal(),
                    "-o - writes a WAV file; send it to a pipe or a file"
                );
                Ok(wav::stream(song, io::stdout().lock())?)
            }
            Some((path, format)) => {
                output::refuse_to_replace(path, inputs)?;
                let is_other = |extension: &OsStr| !extension.eq_ignore_ascii_case("wav");
                if format == Format::Wav && path.extension().is_some_and(is_other) {
                    messages::warn(format_args!(
                        "{} will hold WAV, whatever its name",
                        path.display()
                    ));
                }
                audio::save(song, path, format)
            }
            None => {
                let path = output::choose(usual_name, Kind::Song)?;
                output::refuse_to_replace(&path, inputs)?;
                audio::save(song, &path, Format::SignedWav)?;
                messages::tell(format_args!("Sang {}", path.display()));
                Ok(())
            }
        }
    }
}
