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
    let absent = |part: String| {
        Error::new(format!("there is no part {part}; the score has {count}: {list}"))
    };
    let index = match (&options.part_name, options.part) {
        _ if names.is_empty() => return Err(Error::new("there are no notes to sing")),
        (Some(wanted), _) => {
            let matches = named(wanted, names);
            let &first = matches.first().ok_or_else(|| absent(quoted(wanted)))?;
            if matches.len() > 1 {
                let (count, wanted) = (matches.len(), quoted(wanted));
                draft.warn(format!(
                    "singing part {}, the first of {count} named {wanted}: {list}",
                    first + 1
                ));
            }
            first
        }
        (None, Some(part)) if (1..=names.len()).contains(&part) => part - 1,
        (None, Some(part)) => return Err(absent(part.to_string())),
        (None, None) => {
            if names.len() > 1 {
                draft.warn(format!(
                    "singing part {} of {count}; --part chooses from {list}",
                    likeliest + 1
                ));
            }
            likeliest
        }
    };
    (draft.part.name, draft.part.of) = (names[index].clone(), names.len());
    Ok(index)
}

/// The parts that have this name, or else start with it, or else hold it.
fn named(wanted: &str, names: &[String]) -> Vec<usize> {
    let wanted = wanted.trim().to_lowercase();
    let tests: [fn(&str, &str) -> bool; 3] =
        [|name, it| name == it, |name, it| name.starts_with(it), |name, it| name.contains(it)];
    let passing = |test: fn(&str, &str) -> bool| {
        Vec::from_iter(
            (0..names.len()).filter(|&index| test(&names[index].to_lowercase(), &wanted)),
        )
    };
    tests.into_iter().map(passing).find(|found| !found.is_empty()).unwrap_or_default()
}

/// For a format that holds one part.
pub(super) fn require_only(options: &Options) -> Result<()> {
    let part = match (&options.part_name, options.part) {
        (Some(name), _) => quoted(name),
        (None, None | Some(1)) => return Ok(()),
        (None, Some(part)) => part.to_string(),
    };
    Err(Error::new(format!("there is no part {part}; the score has 1 part")))
}

/// The index of the first of the greatest.
pub(super) fn first_best<T: PartialOrd>(merits: impl Iterator<Item = T>) -> usize {
    let best = merits.enumerate().reduce(|best, next| if next.1 > best.1 { next } else { best });
    best.map_or(0, |best| best.0)
}
