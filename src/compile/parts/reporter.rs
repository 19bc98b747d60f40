//! Collects the errors of names, types and sizes, and holds back those that a syntax error makes doubtful.
//!
//! In `x = y +;` the name `y` may only seem undeclared, since the statement is not what its author meant. So:
//!
//! 1. Every error starts out *pending*.
//! 2. A parser says when a declaration, a condition or a simple statement is complete, with `Node::Complete`. Its
//!    pending errors then become *listed*, through [`Reporter::confirm`]. The end of a program confirms the rest.
//! 3. A syntax error ends the parse, and the errors that are still pending are dropped.
//! 4. The listed errors join the lexer's, which are final once the parser has come past them, and the syntax error.
//!
//! Both lists keep only the earliest `max_errors` and count the others, so a flood of errors builds few messages.

use crate::source::{Mistake, Mistakes, Span};

pub(crate) struct Reporter {
    pending: Mistakes,
    listed: Mistakes,
}

impl Reporter {
    pub fn new(max_errors: usize) -> Self {
        Self { pending: Mistakes::new(max_errors), listed: Mistakes::new(max_errors) }
    }

    pub fn is_empty(&self) -> bool {
        self.pending.is_empty() && self.listed.is_empty()
    }

    /// Adds a pending error, and builds it only if it may be shown.
    pub fn report(&mut self, span: Span, mistake: impl FnOnce() -> Mistake) {
        self.pending.report(span, mistake);
    }

    /// Lists the pending errors.
    #[inline(always)]
    pub fn confirm(&mut self) {
        if !self.pending.is_empty() {
            self.listed.take_from(&mut self.pending);
        }
    }

    pub fn move_listed_to(&mut self, mistakes: &mut Mistakes) {
        mistakes.take_from(&mut self.listed);
    }
}
