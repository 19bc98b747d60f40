//! Compile errors as they are found: spans and messages, with no lines, columns or words yet.

use super::Span;
use crate::messages::compile::{CompileError, DiagnosticNote, Help, Label, Spelling};

/// What was read, or the error that ends the reading.
pub(crate) type Parsed<T = ()> = Result<T, Box<Mistake>>;

/// One compile error.
#[derive(Clone, Debug)]
pub(crate) struct Mistake {
    pub span: Span,
    pub message: CompileError,
    /// A second place that explains the error, such as an earlier declaration.
    pub related: Option<(Span, Label)>,
    pub help: Option<Help>,
    pub note: Option<DiagnosticNote>,
    /// The change that the help stands for, if it can be made without asking.
    pub fix: Vec<Edit>,
}

/// One part of a change to a source.
#[derive(Clone, Debug)]
pub(crate) struct Edit {
    pub span: Span,
    pub text: String,
}

impl Mistake {
    pub fn new(span: Span, message: CompileError) -> Self {
        Self { span, message, related: None, help: None, note: None, fix: Vec::new() }
    }

    pub fn related(self, span: Span, label: Label) -> Self {
        Self { related: Some((span, label)), ..self }
    }

    pub fn help(self, help: impl Into<Option<Help>>) -> Self {
        Self { help: help.into(), ..self }
    }

    /// Adds an edit to the fix. A space keeps the new text from joining a word beside it.
    pub fn replacing(mut self, span: Span, text: impl Into<String>) -> Self {
        self.fix.push(Edit { span, text: text.into() });
        self
    }

    /// Shows that a token belongs at a place, which may be on an earlier line than the error.
    pub fn lacking(self, place: Span, token: Spelling) -> Self {
        self.related(place, Label::MissingHere(token)).help(Help::Add(token)).replacing(place, token)
    }
}

/// The earliest errors of a text, up to a limit, and a count of the others.
#[derive(Clone, Debug)]
pub(crate) struct Mistakes {
    kept: Vec<Mistake>,
    omitted: usize,
    limit: usize,
    /// From this offset on, an error cannot be among the earliest.
    cutoff: u32,
}

impl Mistakes {
    /// A limit of 0 keeps every error.
    pub fn new(limit: usize) -> Self {
        Self {
            kept: Vec::new(),
            omitted: 0,
            limit: if limit == 0 { usize::MAX } else { limit },
            cutoff: u32::MAX,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.kept.is_empty() && self.omitted == 0
    }

    /// Whether an error at this span may be shown. If not it is counted, and the caller need not build it.
    pub fn admit(&mut self, span: Span) -> bool {
        let admitted = span.start < self.cutoff;
        self.omitted += usize::from(!admitted);
        admitted
    }

    pub fn push(&mut self, mistake: Mistake) {
        if self.admit(mistake.span) {
            self.kept.push(mistake);
            if self.kept.len() / 2 >= self.limit {
                self.keep_earliest();
            }
        }
    }

    /// Builds and adds an error, unless it would only be counted.
    pub fn report(&mut self, span: Span, mistake: impl FnOnce() -> Mistake) {
        if self.admit(span) {
            self.push(mistake());
        }
    }

    /// Moves every error of `other` here, and tells it which later ones are not worth building.
    pub fn take_from(&mut self, other: &mut Self) {
        self.omitted += std::mem::take(&mut other.omitted);
        other.kept.drain(..).for_each(|mistake| self.push(mistake));
        other.cutoff = self.cutoff;
    }

    /// Drops the errors that fail a test. Those that were only counted go too, unless the last one kept passes.
    pub fn retain(&mut self, passes: impl Fn(&Mistake) -> bool) {
        if !self.last_mut().is_some_and(|last| passes(last)) {
            self.omitted = 0;
        }
        self.kept.retain(passes);
    }

    /// Drops the errors at a span.
    pub fn remove_at(&mut self, span: Span) {
        self.kept.retain(|mistake| mistake.span != span);
    }

    /// The errors that are kept, in any order.
    pub fn iter(&self) -> impl Iterator<Item = &Mistake> {
        self.kept.iter()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Mistake> {
        self.kept.iter_mut()
    }

    /// The first error.
    pub fn first_mut(&mut self) -> Option<&mut Mistake> {
        self.kept.iter_mut().min_by_key(|mistake| mistake.span.start)
    }

    /// The last error that is kept.
    pub fn last_mut(&mut self) -> Option<&mut Mistake> {
        self.kept.iter_mut().max_by_key(|mistake| mistake.span.start)
    }

    /// The errors to show, in source order, and how many more there are.
    pub fn finish(mut self) -> (Vec<Mistake>, usize) {
        self.keep_earliest();
        (self.kept, self.omitted)
    }

    fn keep_earliest(&mut self) {
        self.kept.sort_by_key(|mistake| mistake.span.start);
        if self.kept.len() > self.limit {
            self.omitted += self.kept.len() - self.limit;
            self.kept.truncate(self.limit);
            self.cutoff = self.kept[self.limit - 1].span.start;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_earliest_are_kept_whatever_order_they_come_in() {
        let mut mistakes = Mistakes::new(3);
        for start in (0..50).map(|n| (n * 37 + 11) % 50) {
            mistakes.push(Mistake::new(Span::new(start, start), CompileError::EmptyFile));
        }
        let (kept, omitted) = mistakes.finish();
        assert_eq!(kept.iter().map(|mistake| mistake.span.start).collect::<Vec<_>>(), [0, 1, 2]);
        assert_eq!(omitted, 47);
    }
}
