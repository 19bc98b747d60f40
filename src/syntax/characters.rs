//! The classes of characters that all languages share.

pub(super) fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\n' | '\r' | '\x0c' | '\x08' | '\u{a0}')
}

/// Combining accents count as letters, since some systems save `ñ` as `n` and a tilde.
pub(super) fn continues_word(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || matches!(c, '_' | '\u{300}'..='\u{36f}')
}

/// The word that starts a text, which may be empty.
pub(super) fn first_word(text: &str) -> &str {
    &text[..text.find(|c| !continues_word(c)).unwrap_or(text.len())]
}
