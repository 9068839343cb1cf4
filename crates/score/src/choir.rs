//! Every part of a score that a choir would sing.

use ovpack_text::message::quoted;

use crate::draft::{Draft, TIME_EPSILON};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::{formats, limits};

/// The drafts of the parts to sing. Each warns of the others.
pub(crate) fn drafts(bytes: &[u8], options: &Options) -> Result<Vec<Draft>> {
    let mut options = Options { part_name: None, ..options.clone() };
    let mut read = |part| {
        options.part = Some(part);
        formats::read(bytes, &options)
    };
    let mut drafts = vec![read(1)?];
    let count = drafts[0].part.of;
    if count > limits::CHOIR_PARTS {
        let limit = limits::CHOIR_PARTS;
        return Err(Error::new(format!(
            "there are {count} parts, and a choir has at most {limit}"
        )));
    }
    for part in 2..=count {
        drafts.push(read(part)?);
    }

    let any_words = drafts.iter().any(has_words);
    let accompanies = |draft: &&Draft| any_words && !has_words(draft) && has_chords(draft);
    // An instrument's other voices are named after it.
    let instruments: Vec<_> =
        drafts.iter().filter(accompanies).map(|it| format!("{}, ", it.part.name)).collect();
    let is_sung = |draft: &Draft| {
        let is_instrument = || instruments.iter().any(|name| draft.part.name.starts_with(name));
        !draft.part.is_silent && !accompanies(&draft) && (has_words(draft) || !is_instrument())
    };
    let (mut sung, others): (Vec<_>, Vec<_>) = drafts.into_iter().partition(is_sung);
    if sung.is_empty() {
        return Ok(others);
    }
    if !others.is_empty() {
        let names: Vec<_> = others.iter().map(|draft| quoted(&draft.part.name)).collect();
        let message = format!(
            "the choir leaves out what is muted, drums or accompaniment: {}",
            names.join(", ")
        );
        sung.iter_mut().for_each(|draft| draft.warn(&message));
    }
    Ok(sung)
}

fn has_words(draft: &Draft) -> bool {
    draft.texts().next().is_some()
}

fn has_chords(draft: &Draft) -> bool {
    let together =
        draft.notes.windows(2).filter(|pair| (pair[1].start - pair[0].start).abs() < TIME_EPSILON);
    together.count() * 10 > draft.notes.len()
}
