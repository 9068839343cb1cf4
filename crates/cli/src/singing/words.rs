//! The options that say what words to sing.

use std::path::PathBuf;

use anyhow::Result;
use ovpack_score::Options;

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Words {
    /// Words to sing, in place of the score's; /X-SAMPA/ spells a sound exactly
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "lyrics_file")]
    lyrics: Option<String>,
    /// A text file of words to sing
    #[arg(long, value_name = "FILE")]
    lyrics_file: Option<PathBuf>,
    /// Your own pronunciations: a word and its /X-SAMPA/ on each line
    #[arg(long, value_name = "FILE")]
    pronunciations: Vec<PathBuf>,
    /// Which of the score's parts to sing, counted from 1 [default: the likeliest melody]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    part: Option<u16>,
    /// The encoding of the score and lyrics, such as shift_jis [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

impl Words {
    pub(super) fn apply(&self, options: &mut Options) -> Result<()> {
        for path in &self.pronunciations {
            options.lexicon.add_file(path)?;
        }
        options.lyrics = match &self.lyrics_file {
            Some(path) => Some(ovpack_score::read_lyrics(path, self.encoding.as_deref())?),
            None => self.lyrics.clone(),
        };
        options.part = self.part.map(usize::from);
        options.encoding.clone_from(&self.encoding);
        Ok(())
    }
}
