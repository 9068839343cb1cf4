//! A text file whose lines can be removed and added to, without touching the others.

use std::collections::HashSet;
use std::path::Path;

use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252,
};
use ovpack_text::message::quoted;
use ovpack_voicebank::Problem;

use crate::text;

const CHARSET: &str = "#Charset:";

pub(super) struct TextFile {
    /// The byte-order mark, if any.
    mark: Vec<u8>,
    /// As they were read, with their ends.
    lines: Vec<Vec<u8>>,
    /// `None` for plain ASCII, which leaves the choice open.
    pub(super) encoding: Option<&'static Encoding>,
    pub(super) text: String,
}

impl TextFile {
    pub(super) fn new(path: &Path, bytes: &[u8], forced: Option<&str>) -> Result<Self, Problem> {
        let declared = declared_charset(bytes);
        let text = text::decode(path, bytes, forced, declared.as_deref())?;
        let mark = Encoding::for_bom(bytes).map_or(0, |(_, length)| length);
        let named =
            forced.or(declared.as_deref()).and_then(|it| Encoding::for_label(it.as_bytes()));
        let letters = |text: &str| text.replace(['\r', '\n', '\0', '\u{1a}', '\u{feff}'], "");
        let encoding = if bytes.is_ascii() && !bytes.contains(&0) {
            named
        } else {
            let usual = [SHIFT_JIS, WINDOWS_1252, GBK, BIG5, EUC_KR, UTF_16LE, UTF_16BE];
            let mut candidates = [UTF_8].into_iter().chain(named).chain(usual);
            let decodes = |it: &&'static Encoding| {
                letters(&it.decode_without_bom_handling(&bytes[mark..]).0) == letters(&text)
            };
            let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
            let mut wide = [UTF_16LE, UTF_16BE].into_iter().filter(|_| bytes.contains(&0));
            let found = marked.or(wide.find(decodes)).or(candidates.find(decodes));
            Some(found.ok_or_else(|| text::fault(path, "save it as UTF-8, to have labels added"))?)
        };
        let lines = split_lines(&bytes[mark..], encoding.unwrap_or(UTF_8));
        Ok(Self { mark: bytes[..mark].to_vec(), lines, encoding, text })
    }

    /// The file without some lines, and with more at its end. A file that has no encoding yet gets
    /// UTF-8, or else for UTAU Shift-JIS and a line that says so.
    pub(super) fn edited(
        &self,
        removed: &HashSet<usize>,
        added: &[String],
        is_for_utau: bool,
    ) -> Result<Vec<u8>, String> {
        let fits = |encoding| added.iter().all(|line| encode(line, encoding).is_some());
        let new_encoding = if is_for_utau && fits(SHIFT_JIS) { SHIFT_JIS } else { UTF_8 };
        let encoding = self.encoding.unwrap_or(new_encoding);
        let bytes_of = |text: &str| encode(text, encoding).unwrap_or_default();
        let has_end = |end: &&str| self.lines.iter().any(|line| line.ends_with(&bytes_of(end)));
        let usual_end = if is_for_utau { "\r\n" } else { "\n" };
        let end = bytes_of(["\r\n", "\n", "\r"].into_iter().find(has_end).unwrap_or(usual_end));

        let mut bytes = self.mark.clone();
        if is_for_utau && self.encoding.is_none() && !added.iter().all(|line| line.is_ascii()) {
            bytes.extend(bytes_of(&format!("{CHARSET}{}", encoding.name())));
            bytes.extend(&end);
        }
        let kept = self.lines.iter().enumerate().filter(|(index, _)| !removed.contains(index));
        bytes.extend(kept.flat_map(|(_, line)| line));
        let is_ended = ["\n", "\r"].iter().any(|end| bytes.ends_with(&bytes_of(end)));
        if bytes.len() > self.mark.len() && !is_ended && !added.is_empty() {
            bytes.extend(&end);
        }
        for line in added {
            let name = encoding.name();
            let unfit = || format!("{name} cannot hold {}; save the file as UTF-8", quoted(line));
            bytes.extend(encode(line, encoding).ok_or_else(unfit)?);
            bytes.extend(&end);
        }
        Ok(bytes)
    }
}

fn declared_charset(bytes: &[u8]) -> Option<String> {
    bytes.split(|byte| b"\r\n".contains(byte)).take(20).find_map(|line| {
        let (key, name) = line.trim_ascii().split_at_checked(CHARSET.len())?;
        let name = || String::from_utf8_lossy(name).trim().to_owned();
        key.eq_ignore_ascii_case(CHARSET.as_bytes()).then(name)
    })
}

pub(super) fn encode(text: &str, encoding: &'static Encoding) -> Option<Vec<u8>> {
    if encoding == UTF_16LE {
        return Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
    } else if encoding == UTF_16BE {
        return Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    let (bytes, _, has_losses) = encoding.encode(text);
    (!has_losses).then(|| bytes.into_owned())
}

/// Splits where [`ovpack_text::decode`] does, so that lines and bytes can be counted alike.
pub(super) fn split_lines(mut bytes: &[u8], encoding: &'static Encoding) -> Vec<Vec<u8>> {
    let ends = ["\r\r\n", "\r\n", "\n", "\r"].map(|end| encode(end, encoding).unwrap_or_default());
    let step = ends[2].len();
    let mut lines = Vec::new();
    while !bytes.is_empty() {
        let end_at =
            |at: usize| Some(at + ends.iter().find(|it| bytes[at..].starts_with(it))?.len());
        let length = (0..bytes.len()).step_by(step).find_map(end_at).unwrap_or(bytes.len());
        lines.push(bytes[..length].to_vec());
        bytes = &bytes[length..];
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edited(bytes: &[u8], added: &str) -> Result<Vec<u8>, String> {
        let file = TextFile::new("oto.ini".as_ref(), bytes, None).unwrap();
        file.edited(&HashSet::from([1]), &[added.to_owned()], true)
    }

    #[test]
    fn a_file_keeps_its_encoding_and_line_ends() {
        for encoding in [UTF_8, SHIFT_JIS, UTF_16LE, UTF_16BE] {
            for end in ["\n", "\r\n", "\r"] {
                let mark = if encoding == SHIFT_JIS { "" } else { "\u{feff}" };
                let before = encode(&format!("{mark}あ=か{end}gone{end} last "), encoding).unwrap();
                let after = encode(&format!("{mark}あ=か{end} last {end}い{end}"), encoding);
                assert_eq!(edited(&before, "い").ok(), after, "{encoding:?} {end:?}");
            }
        }
    }

    #[test]
    fn a_new_encoding_is_declared_and_an_unfit_one_refused() {
        assert_eq!(edited(b"", "a").unwrap(), b"a\r\n");
        assert_eq!(edited(b"a\n", "あ").unwrap(), b"#Charset:Shift_JIS\na\n\x82\xa0\n");
        assert_eq!(edited(b"", "é").unwrap(), "#Charset:UTF-8\r\né\r\n".as_bytes());
        assert!(edited(b"caf\xe9 au lait", "あ").unwrap_err().contains("save the file as UTF-8"));
    }
}
