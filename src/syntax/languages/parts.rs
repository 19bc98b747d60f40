//! Lets several parsers each take a part of a program that has only simple statements.

use std::ops::Range;

use crate::syntax::node::Sink;
use crate::syntax::parser::Parser;

/// How far a run over simple statements came.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    Paused,
    Ended,
}

impl<S: Sink> Parser<'_, S> {
    /// The part of the text that is not parsed yet.
    pub fn unparsed(&self) -> Range<usize> {
        self.span().start as usize..self.lexer.text.len()
    }

    /// The offset after a `;` at or after `from` that is in no comment. Comments must end with their line.
    pub fn statement_boundary(&self, mut from: usize) -> Option<u32> {
        let bytes = self.lexer.text.as_bytes();
        loop {
            let semicolon = from + memchr::memchr(b';', &bytes[from..])?;
            let line_start = memchr::memrchr2(b'\n', b'\r', &bytes[..semicolon]).unwrap_or(0);
            let opens_before = |opening: &str| {
                memchr::memmem::find(&bytes[line_start..semicolon], opening.as_bytes()).is_some()
            };
            if !self.grammar().comments.iter().any(|comment| opens_before(comment.0)) {
                return Some(semicolon as u32 + 1);
            }
            from = semicolon + memchr::memchr2(b'\n', b'\r', &bytes[semicolon..])?;
        }
    }

    /// A second parser that knows the same names and starts at a statement boundary.
    pub fn fork(&self, boundary: u32, sink: S) -> Option<Self> {
        Some(Self::new(self.lexer.fork(boundary)?, sink))
    }

    /// Skips to where a fork has come, and gives its sink. Neither may have met a lexical error.
    pub fn join(&mut self, fork: Self) -> S {
        self.lexer.skip_to(fork.lexer);
        fork.sink
    }

    /// Whether there is no lexical error so far, nor a little way ahead.
    pub fn is_lexically_flawless(&self) -> bool {
        self.lexer.is_flawless()
    }
}
