//! Text that was read in another code page than it was written in.

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, IBM866, MACINTOSH, SHIFT_JIS, UTF_8, WINDOWS_1252};

/// Advice to follow a value that looks garbled.
pub const ADVICE: &str = " (if this looks garbled, try --encoding)";

const WRITTEN_IN: [&Encoding; 5] = [SHIFT_JIS, UTF_8, GBK, BIG5, EUC_KR];
const READ_IN: [&Encoding; 7] = [WINDOWS_1252, GBK, BIG5, EUC_KR, SHIFT_JIS, MACINTOSH, IBM866];
/// The upper halves of code pages 437 and 850, in which Windows unzips. `encoding_rs` has neither.
const DOS_PAGES: [&str; 2] = [
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}",
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{ad}±‗¾¶§÷¸°¨·¹³²■\u{a0}",
];

/// Whether other code pages turn into this when they are read as Windows-1252 or Shift-JIS.
pub fn is_suspect(symbol: char) -> bool {
    matches!(symbol, '\u{80}'..='ÿ' | '｡'..='ﾟ')
}

/// [`ADVICE`], if a value that is not understood looks garbled.
pub fn hint(value: &str) -> &'static str {
    if value.contains(is_suspect) { ADVICE } else { "" }
}

/// What a file's name may have become when its zip was unpacked on another system.
pub fn forms(name: &str) -> impl Iterator<Item = String> {
    let written = WRITTEN_IN.into_iter().filter(|_| !name.is_ascii()).map(|it| it.encode(name));
    written.filter(|(.., is_lossy)| !is_lossy).flat_map(|(bytes, ..)| {
        let in_dos = DOS_PAGES.map(|page| {
            let upper = |byte: u8| page.chars().nth(usize::from(byte.checked_sub(0x80)?));
            bytes.iter().map(|&byte| upper(byte).unwrap_or(byte.into())).collect()
        });
        let in_others = READ_IN.map(|page| page.decode_without_bom_handling(&bytes).0.into_owned());
        in_dos.into_iter().chain(in_others)
    })
}
