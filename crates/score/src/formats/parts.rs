//! Which of a file's parts is sung.

use ovpack_text::message::{counted, quoted};

use crate::draft::Draft;
use crate::error::{Error, Result};
use crate::options::Options;

/// The most parts that a message names.
const LISTED: usize = 16;

/// The index of the part that the user asks for, or else of the `likeliest`.
pub(super) fn choose(
    names: &[String],
    likeliest: usize,
    options: &Options,
    draft: &mut Draft,
) -> Result<usize> {
    let numbered =
        (1..).zip(names).take(LISTED).map(|(number, name)| format!("{number} {}", quoted(name)));
    let list =
        numbered.collect::<Vec<_>>().join(", ") + if names.len() > LISTED { ", …" } else { "" };
    let count = counted(names.len(), "part");
    match options.part {
        _ if names.is_empty() => Err(Error::new("there are no notes to sing")),
        Some(part) if (1..=names.len()).contains(&part) => Ok(part - 1),
        Some(part) => {
            Err(Error::new(format!("there is no part {part}; the score has {count}: {list}")))
        }
        None => {
            if names.len() > 1 {
                draft.warn(format!(
                    "singing part {} of {count}; --part chooses from {list}",
                    likeliest + 1
                ));
            }
            Ok(likeliest)
        }
    }
}

/// For a format that holds one part.
pub(super) fn require_only(options: &Options) -> Result<()> {
    match options.part {
        None | Some(1) => Ok(()),
        Some(part) => Err(Error::new(format!("there is no part {part}; the score has 1 part"))),
    }
}

/// The index of the first of the greatest.
pub(super) fn first_best<T: PartialOrd>(merits: impl Iterator<Item = T>) -> usize {
    let best = merits.enumerate().reduce(|best, next| if next.1 > best.1 { next } else { best });
    best.map_or(0, |best| best.0)
}
