//! Finds a missing `begin` or `end` from how the text is indented.

use std::cmp::Ordering;

use super::Site;
use crate::messages::compile::Label;
use crate::messages::pascal::syntax::SyntaxHelp;
use crate::source::{Mistake, Span};

/// A token further into its line than this has no indentation worth comparing.
const WIDEST_LINE: usize = 400;

/// A `begin` or a `case`, and the `end` that the parser took for its own.
#[derive(Clone, Copy, Debug)]
pub(in crate::syntax::pascal) struct Pair {
    pub opening: Span,
    pub end: Span,
}

impl<'a> Site<'_, 'a> {
    /// The text of a token's line before the token.
    fn line_before(&self, token: Span) -> Option<&'a str> {
        let file = self.scanner.reader.files.file_at(token.start);
        let before = &file.text[..file.local(token).start as usize];
        let near = &before[before.floor_char_boundary(before.len().saturating_sub(WIDEST_LINE))..];
        match near.rfind(['\n', '\r']) {
            Some(end) => Some(&near[end + 1..]),
            None if near.len() == before.len() => Some(near),
            None => None,
        }
    }

    /// How an `end` that starts its line is indented, compared with the line of its opening.
    fn shift(&self, pair: Pair) -> Option<Ordering> {
        let width = |line: &str| -> usize {
            line.chars()
                .map_while(|c| [(' ', 1), ('\t', 4)].into_iter().find(|blank| blank.0 == c))
                .map(|blank| blank.1)
                .sum()
        };
        let before_end = self.line_before(pair.end).filter(|line| line.trim().is_empty())?;
        Some(width(before_end).cmp(&width(self.line_before(pair.opening)?)))
    }

    /// The advice when `opening` is never closed. An `end` that is indented less than its `begin` was meant for an
    /// outer one, so the first such `begin` is the one that lacks its own.
    pub(super) fn with_missing_end(&self, error: Mistake, opening: Span) -> Mistake {
        let inner = self.pairs.iter().filter(|pair| pair.opening.start > opening.start);
        let (unclosed, place, text) =
            match inner.copied().find(|&pair| self.shift(pair) == Some(Ordering::Less)) {
                Some(pair) => (pair.opening, pair.end.before(), "end; "),
                None => {
                    return error
                        .related(opening, Label::StillOpen(self.quoted(opening)))
                        .help(SyntaxHelp::AddEnd);
                }
            };
        let label = Label::NoEndAtItsIndentation(self.quoted(unclosed));
        error.related(unclosed, label).help(SyntaxHelp::AddEnd).replacing(place, text)
    }

    /// The advice when a block has ended too soon, if an `end` in it is indented more than its `begin`.
    pub(super) fn with_spare_end(&self, error: &Mistake) -> Option<Mistake> {
        let is_shifted = |pair: &&Pair| self.shift(**pair) == Some(Ordering::Greater);
        self.pairs.last().filter(is_shifted)?;
        let pair = self.pairs.iter().find(is_shifted)?;
        Some(error.clone().related(pair.end, Label::NoBeginAtItsIndentation).help(SyntaxHelp::AddBegin))
    }
}
