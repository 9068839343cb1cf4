//! Which part of an MP4's decoded audio is the recording.
//!
//! An AAC encoder puts some 20 to 50 ms before it. Symphonia 0.6 reads neither of the places
//! where the file says how much: the edit list of ISO/IEC 14496-12, and Apple's `iTunSMPB` tag.

use std::ops::Range;

use super::chunks::ByteOrder;
use crate::files::Span;

/// Real boxes hold a few dozen others at most.
const MOST_BOXES: usize = 1000;

/// The frames that are to be heard.
pub(super) fn audible_frames(file: &Span, sample_rate: u32) -> Option<Range<u64>> {
    let movie = find(file, &[b"moov"])?;
    edit_list(&movie, sample_rate).or_else(|| gapless_tag(&movie))
}

fn edit_list(movie: &Span, sample_rate: u32) -> Option<Range<u64>> {
    let is_sound = |track: &Span| {
        let handler = find(track, &[b"mdia", b"hdlr"]).and_then(|fields| fields.array_at(8).ok());
        handler == Some(*b"soun")
    };
    let track = boxes(movie, b"trak").find(is_sound)?;
    let list = find(&track, &[b"edts", b"elst"])?;
    let width = time_width(&list)?;
    // An edit with a negative start is a pause before the track.
    let (duration, start) = (0..number(&list, 4, 4)?.min(2)).find_map(|edit| {
        let at = 8 + edit * (2 * width + 4);
        let start = number(&list, at + width, width).filter(|start| start >> (8 * width - 1) == 0);
        number(&list, at, width).zip(start)
    })?;
    let frames = |ticks: u64, header: Span| {
        let ticks_per_second = number(&header, 4 + 2 * time_width(&header)?, 4)?;
        ticks.checked_mul(sample_rate.into())?.checked_div(ticks_per_second)
    };
    let start = frames(start, find(&track, &[b"mdia", b"mdhd"])?)?;
    // A file that was written in fragments leaves the duration at 0.
    let is_whole = duration > 0 && number(&list, 4, 4)? == 1;
    let length = frames(duration, find(movie, &[b"mvhd"])?).filter(|_| is_whole);
    Some(start..start.saturating_add(length.unwrap_or(u64::MAX)))
}

/// The tag holds hexadecimal numbers: 0, the delay, the padding and the length.
fn gapless_tag(movie: &Span) -> Option<Range<u64>> {
    let list = find(&find(movie, &[b"udta", b"meta"])?.skip(4), &[b"ilst"])?;
    let is_gapless = |tag: &Span| {
        find(tag, &[b"name"]).and_then(|name| name.array_at(4).ok()) == Some(*b"iTunSMPB")
    };
    let text: [u8; 44] =
        find(&boxes(&list, b"----").find(is_gapless)?, &[b"data"])?.array_at(8).ok()?;
    let fields: Vec<_> = str::from_utf8(&text).ok()?.split_whitespace().collect();
    let field = |index: usize| u64::from_str_radix(fields.get(index)?, 16).ok();
    let (delay, length) = (field(1)?, field(3).filter(|&length| length > 0));
    Some(delay..delay.saturating_add(length.unwrap_or(u64::MAX)))
}

/// The bytes of a time, which the version of its box decides.
fn time_width(contents: &Span) -> Option<u64> {
    Some(if number(contents, 0, 1)? == 1 { 8 } else { 4 })
}

fn number(span: &Span, at: u64, width: u64) -> Option<u64> {
    let bytes = &mut [0; 8][..width as usize];
    span.read_exact_at(bytes, at).ok().map(|()| ByteOrder::Big.number(bytes))
}

fn find(parent: &Span, path: &[&[u8; 4]]) -> Option<Span> {
    path.iter().try_fold(parent.clone(), |parent, name| boxes(&parent, name).next())
}

/// The contents of each box of a name.
fn boxes(parent: &Span, name: &[u8; 4]) -> impl Iterator<Item = Span> + use<> {
    let (mut rest, wanted) = (parent.clone(), *name);
    let next = move || {
        let (header, size) = match number(&rest, 0, 4)? {
            0 => (8, rest.len()),
            1 => (16, number(&rest, 8, 8)?),
            size => (8, size),
        };
        let found = (rest.array_at(4).ok()?, rest.clone().take(size).skip(header));
        rest = rest.clone().skip(size.max(header));
        Some(found)
    };
    let all = std::iter::from_fn(next).take(MOST_BOXES);
    all.filter_map(move |(name, contents)| (name == wanted).then_some(contents))
}
