//! Makes users' text safe to show on a terminal.

use std::borrow::Cow;

/// The most characters of a name or token that a message quotes.
const LONGEST_QUOTE: usize = 60;

/// Whether a character could move the cursor, reorder the line or hide on it.
fn is_unsafe(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// The text with control, bidirectional and invisible characters spelt as `\u{1b}`.
pub(crate) fn escaped(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unsafe) {
        return Cow::Borrowed(text);
    }
    let mut safe = String::new();
    for c in text.chars() {
        if is_unsafe(c) {
            safe.extend(c.escape_unicode());
        } else {
            safe.push(c);
        }
    }
    Cow::Owned(safe)
}

/// The text in backquotes for a message: escaped, and cut short when long.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((cut, _)) => format!("`{}...`", escaped(&text[..cut])),
        None => format!("`{}`", escaped(text)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_and_bidirectional_characters_are_spelt_out() {
        assert_eq!(escaped("añ\x1b[2J\u{202e}\n"), "añ\\u{1b}[2J\\u{202e}\\u{a}");
    }

    #[test]
    fn long_quotes_are_cut() {
        assert_eq!(quoted(&"ñ".repeat(1000)), format!("`{}...`", "ñ".repeat(60)));
    }
}
