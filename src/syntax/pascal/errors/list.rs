//! The errors of scanning and parsing, and the text that they make doubtful.

use crate::source::{Mistake, Mistakes, Span};

/// After so many syntax errors the text is hardly Pascal, and is read no further.
const MOST_STOPS: usize = 200;

/// A *stop* is an error after which the parser has to guess how the text goes on. A translation lists only the
/// first, since the others may follow from a wrong guess. An editor shows them all.
#[derive(Debug)]
pub(crate) struct SyntaxErrors {
    /// Up to the first stop, which is included.
    pub listed: Mistakes,
    pub later: Mistakes,
    /// For each stop, the statement or declaration that it is in.
    doubtful: Vec<Span>,
    first_stop: Option<u32>,
}

impl SyntaxErrors {
    pub(in crate::syntax::pascal) fn new(limit: usize) -> Self {
        Self {
            listed: Mistakes::new(limit),
            later: Mistakes::new(limit),
            doubtful: Vec::new(),
            first_stop: None,
        }
    }

    /// The offset of the first stop.
    pub fn first_stop(&self) -> Option<u32> {
        self.first_stop
    }

    /// The spans in which a name or a type may only seem wrong, in the order in which they were read.
    pub fn doubtful(&self) -> &[Span] {
        &self.doubtful
    }

    pub(in crate::syntax::pascal) fn report(&mut self, mistake: Mistake) {
        if self.first_stop.is_none() { self.listed.push(mistake) } else { self.later.push(mistake) }
    }

    pub(in crate::syntax::pascal) fn stop_at(&mut self, doubtful: Span, mistake: Mistake) {
        let offset = mistake.span.start;
        self.report(mistake);
        self.stop_silently(doubtful, offset);
    }

    /// Notes a stop whose cause has been reported.
    pub(in crate::syntax::pascal) fn stop_silently(&mut self, doubtful: Span, offset: u32) {
        self.first_stop.get_or_insert(offset);
        if !self.is_hopeless() {
            self.doubtful.push(doubtful);
        }
    }

    /// Lengthens the doubtful text of the last stop.
    pub(in crate::syntax::pascal) fn doubt_up_to(&mut self, end: u32) {
        if let Some(last) = self.doubtful.last_mut() {
            last.end = last.end.max(end);
        }
    }

    pub(in crate::syntax::pascal) fn is_hopeless(&self) -> bool {
        self.doubtful.len() >= MOST_STOPS
    }
}
