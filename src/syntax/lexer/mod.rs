//! The lexer of all four languages. A [`Scanner`] turns the text into batches of tokens, and a [`Lexer`] walks them.

mod batch;
mod block;
mod cursor;
mod flaws;
mod irregular;
mod names;
mod number;
mod scanner;
mod supply;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod wide;
mod window;

use super::grammar::Grammar;
use super::token::{StoredToken, Token, TokenKind};
use crate::source::Mistakes;
use batch::{Batch, Flaw, FlawKind};
pub(super) use cursor::TokenCursor;
use scanner::Scanner;
use supply::BatchSupply;

/// A cursor on the tokens of a text. It reports the lexical errors that it has come past.
pub(crate) struct Lexer<'a> {
    pub(super) text: &'a str,
    pub(super) grammar: &'static Grammar,
    supply: BatchSupply<'a>,
    batch: Batch,
    /// Points to a token of `batch` other than its first, so there is always a previous one.
    current: *const StoredToken,
    /// Points to the end mark after the tokens of `batch`.
    end: *const StoredToken,
    mistakes: Mistakes,
    last_flaw: Option<Flaw>,
    /// Where the last string, or run of characters that start no token, ends.
    stray_end: Option<u32>,
}

// SAFETY: the pointers lead only into the heap buffer of the lexer's own batch, which moves with it.
unsafe impl Send for Lexer<'_> {}

/// The lexical errors of a text, up to where its lexer stopped.
pub(super) struct LexicalErrors {
    pub mistakes: Mistakes,
    pub ends_in_comment: bool,
    /// Whether the last token is a string, or comes right after one or after characters that start no token.
    pub ends_at_stray: bool,
}

impl<'a> Lexer<'a> {
    /// A lexer that stands on the first token at or after `offset`.
    pub fn new(text: &'a str, grammar: &'static Grammar, offset: u32, max_errors: usize) -> Self {
        Self::supplied(text, grammar, BatchSupply::here(Scanner::new(text, grammar, offset)), max_errors)
    }

    /// Lends a lexer at the start of the text, whose tokens another thread scans ahead if one can be had.
    pub fn with_second_thread<T>(
        text: &'a str,
        grammar: &'static Grammar,
        max_errors: usize,
        work: impl FnOnce(Self) -> T,
    ) -> T {
        BatchSupply::from_second_thread(text, grammar, |supply| {
            work(Self::supplied(text, grammar, supply, max_errors))
        })
    }

    fn supplied(
        text: &'a str,
        grammar: &'static Grammar,
        supply: BatchSupply<'a>,
        max_errors: usize,
    ) -> Self {
        let mut lexer = Self {
            text,
            grammar,
            supply,
            batch: Batch::default(),
            current: std::ptr::null(),
            end: std::ptr::null(),
            mistakes: Mistakes::new(max_errors),
            last_flaw: None,
            stray_end: None,
        };
        lexer.take_next_batch();
        lexer
    }

    /// A second lexer that gives the same symbols to the names so far, and starts at `offset`.
    pub(super) fn fork(&self, offset: u32) -> Option<Self> {
        let supply = BatchSupply::here(self.supply.scanner()?.fork(offset));
        Some(Self::supplied(self.text, self.grammar, supply, 1))
    }

    /// Goes on from where a fork has come, and keeps its own limit on errors.
    pub(super) fn skip_to(&mut self, mut fork: Self) {
        std::mem::swap(&mut self.mistakes, &mut fork.mistakes);
        *self = fork;
    }

    #[inline(always)]
    pub(super) fn token(&self) -> Token {
        // SAFETY: `current` points to a token of the batch.
        unsafe { &*self.current }.token()
    }

    /// The last token passed. Before any, its kind is [`TokenKind::Irregular`].
    #[inline(always)]
    pub(super) fn previous(&self) -> Token {
        // SAFETY: `current` is never the first token of the batch.
        unsafe { &*self.current.sub(1) }.token()
    }

    /// The value of the current token if it is a natural, or its bits if it is a real.
    #[inline(always)]
    pub(super) fn number(&self) -> u64 {
        self.batch.numbers[self.token().index as usize]
    }

    #[inline(always)]
    pub(super) fn cursor(&self) -> TokenCursor<'_> {
        // SAFETY: `current` points to a token of the batch, which is borrowed.
        unsafe { TokenCursor::new(self.current) }
    }

    /// The values that the numbers of the batch point to.
    #[inline(always)]
    pub(super) fn numbers(&self) -> &[u64] {
        &self.batch.numbers
    }

    /// How many of the next `count` tokens, which must be in the batch, start before an offset.
    pub(super) fn tokens_before(&self, offset: u32, count: usize) -> usize {
        let current = (self.current.addr() - self.batch.slots.as_ptr().addr()) / size_of::<StoredToken>();
        self.batch.slots[current..current + count].partition_point(|token| token.start < offset)
    }

    /// Passes some tokens, at most the rest of the batch.
    #[inline(always)]
    pub(super) fn advance_by(&mut self, count: usize) {
        let next = self.current.wrapping_add(count);
        if next < self.end {
            self.current = next;
        } else {
            self.current = self.end.wrapping_sub(1);
            self.leave_batch();
        }
    }

    /// Moves to the next token, or stays at the end of the text.
    #[inline(always)]
    pub(super) fn advance(&mut self) {
        // SAFETY: one past a token of the batch is at most `end`.
        let next = unsafe { self.current.add(1) };
        if next == self.end {
            self.leave_batch();
        } else {
            self.current = next;
        }
    }

    #[cold]
    #[inline(never)]
    fn leave_batch(&mut self) {
        if self.token().kind != TokenKind::EndOfText {
            self.take_next_batch();
        }
    }

    fn take_next_batch(&mut self) {
        loop {
            self.report_flaws(|_| true);
            self.batch = self.supply.exchange(std::mem::take(&mut self.batch));
            if self.batch.filled > 1 {
                break;
            }
        }
        let start = self.batch.slots.as_ptr();
        assert_eq!(self.batch.slots[self.batch.filled].outline.kind, TokenKind::EndOfBatch);
        (self.current, self.end) = (start.wrapping_add(1), start.wrapping_add(self.batch.filled));
    }

    /// Reports the first flaws of the batch, as long as they are due.
    fn report_flaws(&mut self, is_due: impl Fn(&Flaw) -> bool) {
        for &flaw in self.batch.flaws.iter().take_while(|flaw| is_due(flaw)) {
            self.mistakes.report(flaw.span, || flaws::mistake(flaw, self.text, self.grammar));
            self.last_flaw = Some(flaw);
            if matches!(flaw.kind, FlawKind::Strays | FlawKind::String) {
                self.stray_end = Some(flaw.span.end);
            }
        }
    }

    /// Whether there is no lexical error so far, nor a little way ahead.
    pub(super) fn is_flawless(&self) -> bool {
        self.mistakes.is_empty() && self.batch.flaws.is_empty()
    }

    /// Gives the errors before the current token. If that is a string, its own error is among them.
    pub(super) fn finish(mut self) -> LexicalErrors {
        let current = self.token().span;
        self.report_flaws(|flaw| {
            flaw.span.start < current.start || flaw.span == current && flaw.kind == FlawKind::String
        });
        LexicalErrors {
            ends_in_comment: self.last_flaw.is_some_and(|flaw| flaw.kind == FlawKind::UnclosedComment),
            ends_at_stray: self.stray_end >= Some(self.previous().span.end),
            mistakes: self.mistakes,
        }
    }
}
