//! The options that say what words to sing.

use std::path::PathBuf;

use anyhow::Result;
use ovpack_song::Options;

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
    /// Read words such as "take" as English, though the voice is Japanese
    #[arg(long)]
    english: bool,
    /// The part to sing, by its number from 1 or its name; all is a choir [default: the melody]
    #[arg(long, value_name = "N|NAME|all", value_parser = parse_part)]
    part: Option<Part>,
    /// The encoding of the score and lyrics, such as shift_jis [default: detected]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

#[derive(Clone)]
enum Part {
    Number(u16),
    Name(String),
    All,
}

fn parse_part(text: &str) -> Result<Part, &'static str> {
    match text.trim() {
        all if all.eq_ignore_ascii_case("all") => Ok(Part::All),
        name if name.contains(|symbol: char| !symbol.is_ascii_digit() && symbol != '+') => {
            Ok(Part::Name(name.into()))
        }
        number => {
            let number = number.parse().ok().filter(|&number| number > 0);
            number.map(Part::Number).ok_or("expected a number from 1, a name, or all")
        }
    }
}

impl Words {
    pub(super) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.lyrics_file.iter().chain(&self.pronunciations)
    }

    pub(super) fn apply(&self, options: &mut Options) -> Result<()> {
        options.english = self.english;
        let Options { reading: options, choir, .. } = options;
        for path in &self.pronunciations {
            options.lexicon.add_file(path)?;
        }
        options.lyrics = match &self.lyrics_file {
            Some(path) => Some(ovpack_score::read_lyrics(path, self.encoding.as_deref())?),
            None => self.lyrics.clone(),
        };
        match &self.part {
            Some(Part::Number(number)) => options.part = Some(usize::from(*number)),
            Some(Part::Name(name)) => options.part_name = Some(name.clone()),
            Some(Part::All) => *choir = true,
            None => {}
        }
        options.encoding.clone_from(&self.encoding);
        Ok(())
    }
}
