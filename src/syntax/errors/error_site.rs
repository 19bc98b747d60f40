//! The tokens around a syntax error.

use crate::source::Span;
use crate::syntax::characters::is_blank;
use crate::syntax::grammar::Grammar;
use crate::syntax::token::Token;

pub(in crate::syntax) struct ErrorSite<'a> {
    pub text: &'a str,
    pub grammar: &'static Grammar,
    /// The first token of the declaration, statement or condition.
    pub first: Span,
    pub previous: Token,
    /// The token that cannot continue the program.
    pub current: Token,
}

impl ErrorSite<'_> {
    /// Whether a line ends between the previous token and the current one.
    pub fn is_at_line_start(&self) -> bool {
        Span { start: self.previous.span.end, end: self.current.span.start }
            .of(self.text)
            .contains(['\n', '\r'])
    }

    /// The byte right after a span, or 0 at the end of the text.
    pub(super) fn byte_after(&self, span: Span) -> u8 {
        self.text.as_bytes().get(span.end as usize).copied().unwrap_or(0)
    }

    /// The names near the error that may have been meant as keywords.
    pub(super) fn suspect_words(&self) -> impl Iterator<Item = Span> {
        [self.first, self.previous.span, self.current.span].into_iter().filter(|span| {
            let word = span.of(self.text);
            let next = self.text[span.end as usize..].trim_start_matches(is_blank);
            word.starts_with(char::is_alphabetic)
                && self.grammar.keyword(word.as_bytes()).is_none()
                && !next.starts_with([':', '=', ','])
        })
    }
}
