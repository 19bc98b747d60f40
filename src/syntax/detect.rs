//! Tells which language a file is in, from its name or from its first words.

use std::path::Path;

use super::characters::{first_word, is_blank};
use super::languages::grammar_of;
use super::lexer::Lexer;
use super::token::TokenKind;
use crate::language::Language;

pub(crate) fn language_of_name(name: &str) -> Option<Language> {
    let extension = Path::new(name).extension()?;
    Language::COURSE.into_iter().find(|language| extension.eq_ignore_ascii_case(language.extension()))
}

pub(crate) fn has_pascal_name(name: &str) -> bool {
    let extension = Path::new(name).extension().unwrap_or_default();
    ["pas", "pp", "p", "lpr", "dpr"].iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// Whether a text starts with a comment or a word that can start a Pascal program or unit.
pub(crate) fn may_start_pascal(text: &str) -> bool {
    const WORDS: &str =
        "program unit uses label const resourcestring type var threadvar procedure function begin";
    let text = text.trim_start_matches(is_blank);
    text.starts_with(['{', '(', '/'])
        || WORDS.split(' ').any(|word| word.eq_ignore_ascii_case(first_word(text)))
}

/// The course language that a text is guessed to be in.
pub(crate) fn language_of_text(text: &str) -> Language {
    let text = text.trim_start_matches(is_blank);
    let (word, rest) = text.split_at(first_word(text).len());
    if text.starts_with('#') {
        Language::Guarded
    } else if text.starts_with('{') || text.starts_with("(*") {
        Language::MiniPascal
    } else if word.eq_ignore_ascii_case("program") {
        if is_pascal_heading(rest) { Language::MiniPascal } else { Language::Guarded }
    } else if matches!(word, "num" | "bool")
        && rest.trim_start_matches(is_blank).starts_with(char::is_alphabetic)
    {
        Language::Tiny
    } else {
        Language::Calc
    }
}

/// Whether a minipascal program has a `write`.
pub(crate) fn minipascal_writes(text: &str) -> bool {
    let mut lexer = Lexer::new(text, grammar_of(Language::MiniPascal), 0, 1);
    while !matches!(lexer.token().kind, TokenKind::Write | TokenKind::EndOfText) {
        lexer.advance();
    }
    lexer.token().kind == TokenKind::Write
}

/// Whether a word and `;` come next. A Pascal comment may stand between them, but a `{` straight after
/// `program` is a block of guarded.
fn is_pascal_heading(text: &str) -> bool {
    let mut lexer = Lexer::new(text, grammar_of(Language::MiniPascal), 0, 1);
    let is_word = lexer.token().span.of(text).starts_with(char::is_alphabetic);
    let is_next = !text.trim_start_matches(is_blank).starts_with(['{', '#']);
    lexer.advance();
    is_word
        && is_next
        && lexer.token().kind == TokenKind::Semicolon
        && !text[..lexer.token().span.start as usize].contains('#')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_words_decide() {
        let samples = [
            (
                Language::Guarded,
                &["\n # x", "PROGRAM { a; }", "program variables a: int; b: int", "program #a;"][..],
            ),
            (Language::MiniPascal, &["{ x }", "\u{a0}(* x", "Program año ;", "program p { title };"]),
            (Language::Tiny, &["num x", "bool\r\nb"]),
            (Language::Calc, &["", "num = 1;", "NUM x", "number x", "programs p;", "@ program p;"]),
        ];
        for (language, texts) in samples {
            for text in texts {
                assert_eq!(language_of_text(text), language, "{text}");
            }
        }
    }

    #[test]
    fn extensions_ignore_case() {
        assert_eq!(language_of_name("dir.calc/A.PAS"), Some(Language::MiniPascal));
        assert_eq!(language_of_name("a.txt"), None);
    }
}
