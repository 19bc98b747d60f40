//! The lexer of all four languages: here its fast path, for blanks, symbols and short ASCII words.

use super::names::Names;
use super::token::Token;
use super::window::{Spare, WIDTH, Window};
use super::{Grammar, Kind};
use crate::source::{Problem, Problems, Span};

/// A token with its two offsets kept apart. Side by side they would be stored one by one and loaded as one
/// word, which stalls the processor at every token.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
struct Current {
    start: u32,
    kind: Kind,
    end: u32,
    value: u64,
}

#[derive(Clone, Debug)]
pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub grammar: &'static Grammar,
    current: Current,
    pub previous_kind: Kind,
    pub previous_span: Span,
    pub names: Names,
    pub problems: Problems,
    /// Whether the text ended inside a comment.
    pub unclosed_comment: bool,
    /// Where the last error starts.
    last_problem: Option<u32>,
    /// Where the last string, or run of characters that start no token, ends.
    pub stray_end: Option<u32>,
}

impl<'a> Lexer<'a> {
    /// A lexer that stands on the first token at or after `offset`.
    pub fn new(text: &'a str, grammar: &'static Grammar, offset: u32, max_errors: usize) -> Self {
        let mut lexer = Self {
            text,
            grammar,
            current: Current::default(),
            previous_kind: Kind::Irregular,
            previous_span: Span::default(),
            names: Names::new(grammar),
            problems: Problems::new(max_errors),
            unclosed_comment: false,
            last_problem: None,
            stray_end: None,
        };
        lexer.restart_at(offset);
        lexer
    }

    pub fn restart_at(&mut self, offset: u32) {
        self.found(Kind::Irregular, offset as usize, offset as usize, 0);
        self.advance();
    }

    /// Moves to where another lexer of the same text stands.
    pub fn catch_up_with(&mut self, other: &Self) {
        (self.current, self.previous_kind, self.previous_span) =
            (other.current, other.previous_kind, other.previous_span);
    }

    #[inline(always)]
    pub fn token(&self) -> Token {
        let Current { start, kind, end, value } = self.current;
        Token { kind, span: Span { start, end }, value }
    }

    /// Moves to the next token.
    #[inline(never)]
    pub fn advance(&mut self) {
        self.advance_inline();
    }

    /// The same for the few hottest places, where a copy of its own lets the processor learn what comes next.
    #[inline(always)]
    pub fn advance_inline(&mut self) {
        (self.previous_kind, self.previous_span) = (self.token().kind, self.token().span);
        let mut at = self.token().span.end as usize;
        if let Some(ahead) = self.text.as_bytes().get(at..at + WIDTH + 1) {
            let space = usize::from(ahead[0] == b' ');
            at += space;
            if self.scan(Window(ahead[space..].first_chunk().expect("a window fits after one byte")), at) {
                return;
            }
        }
        self.skip_and_scan(at);
    }

    #[inline(never)]
    fn skip_and_scan(&mut self, mut at: usize) {
        let (text, mut spare) = (self.text.as_bytes(), Spare::default());
        loop {
            at += Window::at(text, at, &mut spare).blank_length();
            if self.scan(Window::at(text, at, &mut spare), at) {
                return;
            }
            match self.irregular(at) {
                Some(after_skipped) => at = after_skipped,
                None => return,
            }
        }
    }

    /// Finds the word, number or symbol that starts a window, if one does.
    #[inline(always)]
    fn scan(&mut self, window: Window, at: usize) -> bool {
        let start = &self.grammar.starts[usize::from(window.0[0])];
        if start.kind == Kind::Name {
            let length = window.word_length();
            if length < WIDTH && window.0[length].is_ascii() {
                self.short_word(window, at, length);
            } else {
                self.irregular_word(at);
            }
        } else if start.kind == Kind::Natural {
            self.number(window, at);
        } else if let Some(kind) = start.pair(window.0[1]) {
            self.found(kind, at, at + 2, 0);
            return kind != Kind::Irregular;
        } else {
            self.found(start.kind, at, at + 1, 0);
            return start.kind != Kind::Irregular;
        }
        true
    }

    /// An ASCII word that starts a window and does not fill it.
    #[inline(always)]
    pub fn short_word(&mut self, window: Window, at: usize, length: usize) {
        let key = self.names.key(window, length);
        match self.names.at_home(key) {
            Some((kind, symbol)) => self.found(kind, at, at + length, symbol.into()),
            None => self.displaced_word(key[0], key[1], at, length),
        }
    }

    #[inline(never)]
    fn displaced_word(&mut self, low: u64, high: u64, at: usize, length: usize) {
        let (kind, symbol) = self.names.search_or_add([low, high]);
        self.found(kind, at, at + length, symbol.into());
    }

    /// The byte at an offset, or 0 past the end.
    #[inline(always)]
    pub fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub fn found(&mut self, kind: Kind, start: usize, end: usize, value: u64) {
        self.current = Current { start: start as u32, kind, end: end as u32, value };
    }

    pub fn report(&mut self, span: Span, problem: impl FnOnce() -> Problem) {
        self.last_problem = Some(span.start);
        self.problems.report(span, problem);
    }

    /// Whether the current token is a string, or comes right after one or after characters that start no token.
    pub fn is_at_or_after_stray(&self) -> bool {
        self.stray_end >= Some(self.previous_span.end)
    }

    /// Forgets the error within the current token, which a syntax error there keeps from being read.
    pub fn forget_problem_ahead(&mut self) {
        let span = self.token().span;
        let is_string = self.stray_end > Some(span.start);
        if self.last_problem >= Some(span.start) && !is_string {
            self.problems.forget_last();
        }
    }
}
