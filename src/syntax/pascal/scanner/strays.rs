//! The characters that seldom start a token, or never.

use super::Scanner;
use crate::messages::compile::{CompileError, Help};
use crate::messages::pascal::syntax::{SyntaxError, SyntaxHelp};
use crate::source::{Mistake, quoted};
use crate::syntax::characters::{continues_word, described, first_word, is_blank, lookalike};
use crate::syntax::pascal::ast::ExpressionKind;
use crate::syntax::pascal::token::TokenKind;

/// The quotes that other languages and word processors put around a string, with those that may close it.
const FOREIGN_QUOTES: [(&str, &str); 3] = [("\"“”„", "\"“”"), ("‘’‚", "‘’'"), ("`´", "`´'")];

impl Scanner<'_, '_> {
    /// Whether there is a token at `start`. If not, what is there has been passed.
    #[cold]
    pub(super) fn rare_token(&mut self, start: usize) -> bool {
        let first = self.file.text[start..].chars().next().unwrap_or_default();
        let next = self.byte(start + 1);
        let follows_operand = self.previous.kind.ends_operand();
        match first {
            // MS-DOS editors pad a file with Ctrl-Z.
            _ if is_blank(first) || matches!(first, '\x0b' | '\x1a') => {
                self.at = start + first.len_utf8();
                return false;
            }
            '#' if self.is_character_code(start) => self.string(start),
            _ if let Some(radix) = self.radix_at(start)
                && (first == '$' || !follows_operand) =>
            {
                self.number_in_radix(start, radix);
            }
            '&' if next.is_ascii_alphabetic() && !follows_operand && !self.dialect.is_standard => {
                self.word(start + 1);
                self.token.kind = TokenKind::Name;
            }
            '&' | '|' if next == first as u8 => self.set(TokenKind::Foreign, start, start + 2),
            '!' if next == b'=' => self.set(TokenKind::Foreign, start, start + 2),
            '&' | '|' | '!' | '%' | '#' | '}' => self.set(TokenKind::Foreign, start, start + 1),
            _ => {
                return self.foreign_word(start, start)
                    || self.foreign_string(start, first)
                    || self.strays(start, first);
            }
        }
        true
    }

    /// Takes a word as a name, if the character at `letter` is a letter outside ASCII.
    #[cold]
    pub(super) fn foreign_word(&mut self, start: usize, letter: usize) -> bool {
        let Some(foreign) = self.file.text[letter..].chars().next().filter(|&c| continues_word(c)) else {
            return false;
        };
        let word = first_word(&self.file.text[start..]);
        if self.reader.names.find(word).is_none() {
            let error = CompileError::NonAsciiLetter { name: quoted(word), letter: described(foreign) };
            let span = self.span(letter, letter + foreign.len_utf8());
            self.report(Mistake::new(span, error).help(Help::NameCharacters));
        }
        self.token.symbol = self.reader.names.intern(word);
        self.set(TokenKind::Name, start, start + word.len());
        true
    }

    /// Takes a string in the wrong quotes as a literal, if it closes soon and on its line.
    fn foreign_string(&mut self, start: usize, first: char) -> bool {
        const LONGEST: usize = 1000;
        let Some((_, closings)) = FOREIGN_QUOTES.iter().find(|(openings, _)| openings.contains(first)) else {
            return false;
        };
        let rest = &self.file.text[start + first.len_utf8()..];
        let mut line = rest.char_indices().take(LONGEST).take_while(|(_, c)| !matches!(c, '\n' | '\r'));
        let Some((length, last)) = line.find(|&(_, c)| closings.contains(c)) else { return false };
        let end = start + first.len_utf8() + length + last.len_utf8();
        let (span, fixed) = (self.span(start, end), format!("'{}'", rest[..length].replace('\'', "''")));
        let error = Mistake::new(span, SyntaxError::ForeignQuotes(described(first)).into());
        self.report(error.help(SyntaxHelp::SingleQuotes(quoted(&fixed))).replacing(span, fixed));
        self.set_literal(ExpressionKind::Error, start, end);
        true
    }

    /// Reports and passes a run of characters that start no token.
    fn strays(&mut self, start: usize, first: char) -> bool {
        let rest = &self.file.text[start..];
        let is_stray = |c: char| c == first || !(c.is_ascii_graphic() || is_blank(c) || continues_word(c));
        self.at = start + rest.find(|c| !is_stray(c)).unwrap_or(rest.len());
        self.flawed_after = Some(self.previous.span.end);
        let (span, character) = (self.span(start, self.at), described(first));
        let language = self.dialect.language();
        let error = match lookalike(first, "<>") {
            Some((name, ascii)) => {
                Mistake::new(span, CompileError::PastedCharacter { name, character, language })
                    .replacing(span, ascii.clone())
                    .help(Help::TypeAscii(ascii))
            }
            None => {
                Mistake::new(span, CompileError::StrayCharacter { character, language }).help(match first {
                    '\0' => Some(Help::BinaryFile),
                    '\u{feff}' => Some(Help::ByteOrderMark),
                    _ => None,
                })
            }
        };
        self.report(error);
        false
    }
}
