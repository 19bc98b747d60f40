//! Compile errors as they are found: a code, a span and words, with no lines or columns yet.

use super::Span;

macro_rules! codes {
    ($($name:ident = $text:literal,)*) => {
        /// The kind of a compile error. A code never changes its meaning; `docs/errors.md` explains each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Code { $($name,)* }

        impl Code {
            #[cfg(test)]
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            pub fn as_str(self) -> &'static str {
                match self { $(Self::$name => $text,)* }
            }
        }
    };
}

codes! {
    StrayCharacter = "E101",
    NonAsciiLetter = "E102",
    MalformedNumber = "E103",
    NumberOutOfRange = "E104",
    UnclosedComment = "E105",
    Syntax = "E201",
    EmptyProgram = "E202",
    StandardPascal = "E203",
    Undeclared = "E301",
    WrongKindOfName = "E302",
    DuplicateName = "E303",
    DuplicateField = "E304",
    UnknownField = "E305",
    OperandTypes = "E401",
    AssignmentTypes = "E402",
    ConditionType = "E403",
    IndexType = "E404",
    ArgumentType = "E405",
    ArgumentCount = "E406",
    ArgumentNotVariable = "E407",
    StatementOperand = "E408",
    ReversedBounds = "E409",
    TooLarge = "E501",
    TooDeep = "E502",
    Assembly = "E601",
    Unverifiable = "E602",
}

/// One compile error. Users' text inside its words is already escaped.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub code: Code,
    pub span: Span,
    pub message: String,
    /// A second place that explains the error, such as an earlier declaration.
    pub related: Option<(Span, String)>,
    pub help: Option<String>,
    pub note: Option<String>,
}

impl Problem {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self { code, span, message: message.into(), related: None, help: None, note: None }
    }

    pub fn related(self, span: Span, label: impl Into<String>) -> Self {
        Self { related: Some((span, label.into())), ..self }
    }

    pub fn help(self, help: impl Into<Option<String>>) -> Self {
        Self { help: help.into(), ..self }
    }
}

/// The earliest errors of a text, up to a limit, and a count of the others.
#[derive(Clone, Debug)]
pub(crate) struct Problems {
    kept: Vec<Problem>,
    omitted: usize,
    limit: usize,
    /// From this offset on, an error cannot be among the earliest.
    cutoff: u32,
}

impl Problems {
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

    /// Whether an error at this span may be shown. If not it is counted, and the caller need not word it.
    pub fn admit(&mut self, span: Span) -> bool {
        let admitted = span.start < self.cutoff;
        self.omitted += usize::from(!admitted);
        admitted
    }

    pub fn push(&mut self, problem: Problem) {
        if self.admit(problem.span) {
            self.kept.push(problem);
            if self.kept.len() / 2 >= self.limit {
                self.keep_earliest();
            }
        }
    }

    /// Words and adds an error, unless it would only be counted.
    pub fn report(&mut self, span: Span, problem: impl FnOnce() -> Problem) {
        if self.admit(span) {
            self.push(problem());
        }
    }

    /// Moves every error of `other` here, and tells it which later ones are not worth wording.
    pub fn take_from(&mut self, other: &mut Self) {
        self.omitted += std::mem::take(&mut other.omitted);
        other.kept.drain(..).for_each(|problem| self.push(problem));
        other.cutoff = self.cutoff;
    }

    /// Forgets the last error. All must have been added in source order.
    pub fn forget_last(&mut self) {
        if self.omitted > 0 {
            self.omitted -= 1;
        } else {
            self.kept.pop();
        }
    }

    /// The last error that is kept.
    pub fn last_mut(&mut self) -> Option<&mut Problem> {
        self.kept.iter_mut().max_by_key(|problem| problem.span.start)
    }

    /// The errors to show, in source order, and how many more there are.
    pub fn finish(mut self) -> (Vec<Problem>, usize) {
        self.keep_earliest();
        (self.kept, self.omitted)
    }

    fn keep_earliest(&mut self) {
        self.kept.sort_by_key(|problem| problem.span.start);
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
        let mut problems = Problems::new(3);
        for start in (0..50).map(|n| (n * 37 + 11) % 50) {
            problems.push(Problem::new(Code::Syntax, Span::new(start, start), ""));
        }
        let (kept, omitted) = problems.finish();
        assert_eq!(kept.iter().map(|problem| problem.span.start).collect::<Vec<_>>(), [0, 1, 2]);
        assert_eq!(omitted, 47);
    }
}
