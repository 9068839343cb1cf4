//! Users' text and counts, fit to stand in a message.

/// Escapes what a terminal would obey, and what would reorder the text around it.
pub fn printable(text: &str) -> String {
    escape(text.chars(), is_unprintable)
}

/// As [`printable`], for a text of several lines: it keeps line feeds and tabs.
pub fn printable_lines(text: &str) -> String {
    let symbols = text.chars().filter(|&symbol| symbol != '\r');
    escape(symbols, |symbol| is_unprintable(symbol) && !matches!(symbol, '\n' | '\t'))
}

/// Whether it is a C0 or C1 control, a line or paragraph separator, or a bidirectional control.
pub fn is_unprintable(symbol: char) -> bool {
    symbol.is_control()
        || matches!(symbol, '\u{61c}' | '\u{200e}' | '\u{200f}')
        || matches!(symbol, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn escape(symbols: impl Iterator<Item = char>, is_escaped: impl Fn(char) -> bool) -> String {
    let mut shown = String::new();
    for symbol in symbols {
        if is_escaped(symbol) { shown.extend(symbol.escape_default()) } else { shown.push(symbol) }
    }
    shown
}

/// A user's value in quotes, printable and cut short.
pub fn quoted(value: &str) -> String {
    const LONGEST: usize = 80;
    match value.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("\"{}…\"", printable(&value[..cut])),
        None => format!("\"{}\"", printable(value)),
    }
}

/// "1 take", "2 takes".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_escaped_and_cut_at_a_whole_character() {
        assert_eq!(quoted("a\u{1b}[2J\n"), r#""a\u{1b}[2J\n""#);
        assert_eq!(quoted(&"あ".repeat(81)), format!("\"{}…\"", "あ".repeat(80)));
    }

    #[test]
    fn bidirectional_and_c1_controls_are_escaped() {
        assert_eq!(printable("a\u{202e}b\u{2066}\u{9b}ש"), r"a\u{202e}b\u{2066}\u{9b}ש");
        assert_eq!(printable_lines("a\r\n\tb\u{200f}\u{85}"), "a\n\tb\\u{200f}\\u{85}");
    }
}
