//! The classes of characters that all languages share.

use crate::messages::compile::{Character, Lookalike};
use crate::source::quoted;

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

/// Characters that arrive by pasting from a PDF or a word processor: their names, and what to type instead.
const LOOKALIKES: &[(&str, Lookalike, &str)] = &[
    ("\u{2212}", Lookalike::MinusSign, "-"),
    ("\u{2010}\u{2011}", Lookalike::Hyphen, "-"),
    ("\u{2012}", Lookalike::FigureDash, "-"),
    ("\u{2013}", Lookalike::EnDash, "-"),
    ("\u{2014}\u{2015}", Lookalike::EmDash, "-"),
    ("\u{2018}\u{2019}\u{201a}", Lookalike::CurlyQuote, "'"),
    ("\u{201c}\u{201d}\u{201e}", Lookalike::CurlyDoubleQuote, "\""),
    ("\u{d7}", Lookalike::MultiplicationSign, "*"),
    ("\u{2217}", Lookalike::AsteriskOperator, "*"),
    ("\u{b7}\u{22c5}", Lookalike::MiddleDot, "*"),
    ("\u{f7}", Lookalike::DivisionSign, "/"),
    ("\u{2044}\u{2215}", Lookalike::DivisionSlash, "/"),
    ("\u{2264}", Lookalike::LessOrEqualSign, "<="),
    ("\u{2265}", Lookalike::GreaterOrEqualSign, ">="),
    ("\u{2192}", Lookalike::Arrow, "->"),
    ("\u{2191}", Lookalike::UpwardsArrow, "^"),
    ("\u{2026}", Lookalike::Ellipsis, ".."),
    ("\u{37e}", Lookalike::GreekQuestionMark, ";"),
    ("\u{2002}\u{2003}\u{2007}\u{2009}\u{200a}\u{202f}\u{3000}", Lookalike::TypographicSpace, " "),
];

/// The name of a pasted character, and what to type instead in a language that has this sign for "differs".
pub(super) fn lookalike(c: char, differs: &str) -> Option<(Lookalike, String)> {
    match c {
        '\u{2260}' => Some((Lookalike::NotEqualSign, differs.to_owned())),
        '\u{ff01}'..='\u{ff5e}' => {
            Some((Lookalike::FullWidthForm, char::from((c as u32 - 0xfee0) as u8).into()))
        }
        _ => LOOKALIKES.iter().find(|row| row.0.contains(c)).map(|row| (row.1, row.2.to_owned())),
    }
}

pub(super) fn described(c: char) -> Character {
    match c {
        '!'..='~' => Character::Plain(format!("`{c}`")),
        _ if c.is_control() => Character::Control(c),
        _ => Character::Foreign(quoted(c.encode_utf8(&mut [0; 4])), c),
    }
}
