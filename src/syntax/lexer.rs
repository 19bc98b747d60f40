//! The lexer of all four languages: here its fast path, for blanks, symbols and short ASCII words.

use std::hint::select_unpredictable;

use super::grammar::Class;
use super::names::Names;
use super::token::Token;
use super::window::{WIDTH, Window};
use super::{Grammar, Kind};
use crate::source::{Problem, Problems, Span};

#[derive(Clone, Debug)]
pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub grammar: &'static Grammar,
    pub token: Token,
    pub previous_kind: Kind,
    pub previous_span: Span,
    pub names: Names,
    pub problems: Problems,
    /// Whether the text ended inside a comment.
    pub unclosed_comment: bool,
    /// Where the last error starts.
    last_problem: Option<u32>,
    /// The end of some token, and how many errors lie past it with no token in between.
    trailing_problems: (u32, usize),
}

impl<'a> Lexer<'a> {
    /// A lexer that stands on the first token at or after `offset`.
    pub fn new(text: &'a str, grammar: &'static Grammar, offset: u32, max_errors: usize) -> Self {
        let mut lexer = Self {
            text,
            grammar,
            token: Token::default(),
            previous_kind: Kind::Irregular,
            previous_span: Span::default(),
            names: Names::new(grammar),
            problems: Problems::new(max_errors),
            unclosed_comment: false,
            last_problem: None,
            trailing_problems: (0, 0),
        };
        lexer.restart_at(offset);
        lexer
    }

    pub fn restart_at(&mut self, offset: u32) {
        self.token = Token { span: Span { start: offset, end: offset }, ..Token::default() };
        self.advance();
    }

    /// Moves to the next token.
    #[inline(never)]
    pub fn advance(&mut self) {
        self.advance_inline();
    }

    /// The same for the few hottest places, where a copy of its own lets the processor learn what comes next.
    #[inline(always)]
    pub fn advance_inline(&mut self) {
        (self.previous_kind, self.previous_span) = (self.token.kind, self.token.span);
        let mut at = self.token.span.end as usize;
        at += usize::from(self.byte(at) == b' ');
        loop {
            let start = &self.grammar.starts[usize::from(self.byte(at))];
            if start.class == Class::Symbol {
                let second = self.byte(at + 1);
                let (is_first, is_second) = (second == start.seconds[0], second == start.seconds[1]);
                let pair = select_unpredictable(is_first, start.pairs[0], start.pairs[1]);
                let kind = select_unpredictable(is_first | is_second, pair, start.kind);
                if kind != Kind::Irregular {
                    return self.found(kind, at, at + 1 + usize::from(is_first | is_second), 0);
                }
                match self.irregular(at) {
                    Some(after_skipped) => at = after_skipped,
                    None => return,
                }
            } else if start.class == Class::Word {
                let window = Window::at(self.text.as_bytes(), at);
                let length = window.word_length();
                if length >= WIDTH || !self.byte(at + length).is_ascii() {
                    return self.irregular_word(at);
                }
                let (kind, symbol) = self.names.short(window, length);
                return self.found(kind, at, at + length, symbol.into());
            } else if start.class == Class::Digit {
                return self.number(at);
            } else {
                at += Window::at(self.text.as_bytes(), at).blank_length();
            }
        }
    }

    /// The byte at an offset, or 0 past the end.
    #[inline(always)]
    pub fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn found(&mut self, kind: Kind, start: usize, end: usize, value: u64) {
        self.token = Token { kind, span: Span::new(start, end), value };
    }

    pub fn report(&mut self, span: Span, problem: impl FnOnce() -> Problem) {
        let after = self.previous_span.end;
        let earlier = if self.trailing_problems.0 == after { self.trailing_problems.1 } else { 0 };
        self.trailing_problems = (after, earlier + usize::from(span.start > after));
        self.last_problem = Some(span.start);
        self.problems.report(span, problem);
    }

    /// Forgets the errors that would be listed after a syntax error at the current token.
    pub fn forget_problems_ahead(&mut self) {
        let count = match self.token.kind {
            Kind::EndOfText if self.trailing_problems.0 == self.previous_span.end => self.trailing_problems.1,
            Kind::EndOfText => 0,
            _ => usize::from(self.last_problem >= Some(self.token.span.start)),
        };
        self.problems.forget_last(count);
    }
}
