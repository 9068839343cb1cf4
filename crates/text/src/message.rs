//! Users' text and counts, fit to stand in a message.

/// Escapes control characters, which a terminal would obey.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for symbol in text.chars() {
        if symbol.is_control() { shown.extend(symbol.escape_default()) } else { shown.push(symbol) }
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
}
