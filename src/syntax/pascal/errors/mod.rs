//! Syntax errors, and working out what their author meant. None of this runs for a correct program.

mod advice;
mod features;
mod indentation;
mod list;

pub(super) use indentation::Pair;
pub(crate) use list::SyntaxErrors;

use super::scanner::Scanner;
use super::token::{Token, TokenKind};
use crate::messages::compile::{CompileError, Expected, Label};
use crate::source::{Mistake, Span, quoted};

/// What would have continued the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wanted<'k> {
    Tokens(&'k [TokenKind]),
    /// The last of the tokens would close the one at the span.
    Closing(Span, &'k [TokenKind]),
    Expression,
    Type,
    String,
    Label,
    /// The `:` of a function's heading.
    ResultType,
    /// The `..` after this lower bound.
    UpperBound(Span),
    /// A statement. The `else` that is there would belong to the `if` before it, but for a `;`.
    StatementInsteadOfElse,
}

impl Wanted<'_> {
    fn tokens(&self) -> &[TokenKind] {
        match self {
            Self::Tokens(tokens) | Self::Closing(_, tokens) => tokens,
            Self::ResultType => &[TokenKind::Colon],
            Self::UpperBound(_) => &[TokenKind::DotDot],
            _ => &[],
        }
    }

    fn choices(&self) -> Vec<Expected> {
        let token = |&kind: &TokenKind| {
            if kind == TokenKind::Name { Expected::Name } else { Expected::Token(kind.spelling()) }
        };
        match self {
            Self::Expression => vec![Expected::Expression],
            Self::Type => vec![Expected::Type],
            Self::String => vec![Expected::String],
            Self::Label => vec![Expected::Label],
            Self::StatementInsteadOfElse => vec![Expected::Statement],
            _ => self.tokens().iter().map(token).collect(),
        }
    }
}

/// The place of a syntax error: the scanner's current token.
pub(super) struct Site<'s, 'a> {
    pub scanner: &'s Scanner<'s, 'a>,
    /// The first token of the statement or declaration.
    pub first: Token,
    pub wanted: Wanted<'s>,
    pub pairs: &'s [Pair],
}

impl<'a> Site<'_, 'a> {
    pub fn mistake(&self) -> Mistake {
        if let Some(mistake) = self.foreign_operator().or_else(|| self.absent_feature()) {
            return mistake;
        }
        let (choices, current) = (self.wanted.choices(), self.current());
        let mut plain = match current.kind {
            TokenKind::EndOfText => {
                Mistake::new(self.previous().span.after(), CompileError::UnexpectedEnd { choices })
            }
            _ => Mistake::new(
                current.span,
                CompileError::UnexpectedToken { choices, found: self.quoted(current.span) },
            ),
        };
        if let Some(advised) = self.advised(&plain) {
            return advised;
        }
        if let Wanted::Closing(opening, _) = self.wanted
            && opening.start != opening.end
        {
            plain = plain.related(opening, Label::StillOpen(self.quoted(opening)));
        }
        plain
    }

    fn current(&self) -> Token {
        self.scanner.token
    }

    fn previous(&self) -> Token {
        self.scanner.previous
    }

    fn text(&self, span: Span) -> &'a str {
        self.scanner.reader.files.text(span)
    }

    fn quoted(&self, span: Span) -> String {
        quoted(self.text(span))
    }

    /// The text of a token in lower case, if it is a word.
    fn word(&self, token: Token) -> &'a str {
        match token.kind {
            TokenKind::Name => self.scanner.reader.names.spelling(token.symbol),
            kind if kind.is_keyword() => kind.spelling(),
            _ => "",
        }
    }

    /// The white space and comments before the current token.
    fn gap(&self) -> &'a str {
        self.text(Span { start: self.previous().span.end, end: self.current().span.start })
    }

    fn is_at_line_start(&self) -> bool {
        self.gap().contains(['\n', '\r'])
    }

    /// Whether the current token is the second of its statement or declaration.
    fn is_at_second_token(&self) -> bool {
        self.previous().span == self.first.span
    }

    fn wants(&self, kind: TokenKind) -> bool {
        self.wanted.tokens().contains(&kind)
    }
}
