//! The scanner's slow path: comments, signs, words outside ASCII, and characters that start no token.

use super::batch::FlawKind;
use super::scanner::Scanner;
use crate::source::Span;
use crate::syntax::characters::{continues_word, first_word, is_blank};
use crate::syntax::grammar::{Comment, NumberSyntax};
use crate::syntax::token::{StoredToken, TokenKind};

/// The single quotes and the double quotes. Any of a kind opens a string, and any of that kind closes it.
const QUOTES: [&[char]; 2] =
    [&['\'', '\u{2018}', '\u{2019}', '\u{201a}'], &['"', '\u{201c}', '\u{201d}', '\u{201e}']];

impl Scanner<'_> {
    /// Adds the token at `at` or skips what is there, and gives the offset after it.
    #[inline(never)]
    pub(super) fn irregular(&mut self, at: usize) -> usize {
        let first = self.text[at..].chars().next().expect("a token starts before the end of the text");
        if is_blank(first) {
            at + first.len_utf8()
        } else if let Some(comment) = self.comment_at(at) {
            self.comment_end(at, comment).unwrap_or_else(|| self.unclosed_comment(at, comment))
        } else if self.at_sign(at) {
            self.sign(at)
        } else if continues_word(first)
            && let Some(start) = self.take_back_word(at)
        {
            self.foreign_word(start, at, first)
        } else if first.is_alphabetic() {
            self.foreign_word(at, at, first)
        } else if let Some(end) = self.string_end(at) {
            self.refuse_literal(FlawKind::String, at, end)
        } else if self.is_end_mark(at) {
            self.text.len()
        } else {
            self.strays(at)
        }
    }

    /// A word whose first character outside ASCII is `letter`, at the offset `letter_at`.
    fn foreign_word(&mut self, start: usize, letter_at: usize, letter: char) -> usize {
        let word = first_word(&self.text[start..]);
        let span = Span::new(start, start + word.len());
        self.report(FlawKind::NonAsciiLetter { word: span }, letter_at, letter_at + letter.len_utf8());
        let symbol = self.names.other_word(word);
        self.push(StoredToken::new(TokenKind::Name, start, start + word.len(), symbol));
        start + word.len()
    }

    fn comment_at(&self, at: usize) -> Option<Comment> {
        self.grammar.comments.iter().copied().find(|(opening, _)| self.text[at..].starts_with(opening))
    }

    fn comment_end(&self, at: usize, (opening, closing): Comment) -> Option<usize> {
        let inside = at + opening.len();
        let rest = &self.text.as_bytes()[inside..];
        let length = match closing {
            None => memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
            Some(closing) => memchr::memmem::find(rest, closing.as_bytes())? + closing.len(),
        };
        Some(inside + length)
    }

    fn unclosed_comment(&mut self, at: usize, (opening, _): Comment) -> usize {
        self.report(FlawKind::UnclosedComment, at, at + opening.len());
        self.text.len()
    }

    fn at_sign(&self, at: usize) -> bool {
        self.grammar.numbers == NumberSyntax::SignedReals && matches!(self.byte(at), b'+' | b'-')
    }

    /// A sign belongs to the digits that touch it, unless it follows an operand.
    fn sign(&mut self, at: usize) -> usize {
        if self.byte(at + 1).is_ascii_digit() && !self.last_kind().ends_operand() {
            return self.general_number(at, at + 1);
        }
        self.found(if self.byte(at) == b'+' { TokenKind::Plus } else { TokenKind::Minus }, at, at + 1)
    }

    /// The end of a quoted string that starts here and closes on its line.
    fn string_end(&self, at: usize) -> Option<usize> {
        let quotes = QUOTES.iter().find(|quotes| self.text[at..].starts_with(**quotes))?;
        let mut end = None;
        // A doubled quote inside a string reads as two strings that touch.
        while let Some(inside) = self.text[end.unwrap_or(at)..].strip_prefix(*quotes)
            && let Some(length) = inside.find(|c| quotes.contains(&c) || matches!(c, '\n' | '\r'))
            && let Some(after) = inside[length..].strip_prefix(*quotes)
        {
            end = Some(self.text.len() - after.len());
        }
        end
    }

    /// Whether this is a run of the language's end mark that only white space and comments follow.
    fn is_end_mark(&self, at: usize) -> bool {
        let Some(mark) = self.grammar.end_mark else { return false };
        let Some(rest) = self.text[at..].strip_prefix(mark) else { return false };
        let mut rest = rest.trim_start_matches(mark);
        loop {
            rest = rest.trim_start_matches(is_blank);
            let at = self.text.len() - rest.len();
            match self.comment_at(at).and_then(|comment| self.comment_end(at, comment)) {
                Some(end) => rest = &self.text[end..],
                None => return rest.is_empty(),
            }
        }
    }

    /// Reports a run of characters that start no token, and gives its end.
    fn strays(&mut self, start: usize) -> usize {
        let mut later = self.text[start..].char_indices().skip(1).map(|(offset, c)| (start + offset, c));
        let end = later.find(|&(at, c)| !self.is_stray(at, c)).map_or(self.text.len(), |(at, _)| at);
        self.report(FlawKind::Strays, start, end);
        end
    }

    fn is_stray(&self, at: usize, c: char) -> bool {
        let (first_bytes, first) = (&self.grammar.first_bytes, self.byte(at));
        !(is_blank(c)
            || c.is_alphabetic()
            || first_bytes.alone[usize::from(first)].kind != TokenKind::Irregular
            || first_bytes.pair(first, self.byte(at + 1)).is_some()
            || self.at_sign(at)
            || self.comment_at(at).is_some()
            || self.string_end(at).is_some()
            || !self.text[..at].ends_with(c) && self.is_end_mark(at))
    }
}
