//! Typed statements.

use super::{Expr, LabelId};
use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Statement<'a> {
    pub kind: StatementKind<'a>,
    /// The offset of its first token.
    pub start: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum StatementKind<'a> {
    /// `begin` to `end`, or the empty statement.
    Block(&'a [Statement<'a>]),
    /// The parts into which the checker took one statement of the source.
    Sequence(&'a [Statement<'a>]),
    /// A place, then a value that has been converted for it. A string is cut to the place's capacity.
    Assign {
        at: u32,
        operands: &'a [Expr<'a>; 2],
    },
    /// As `Assign`, for an ordinal or real place that is evaluated once. The value's first leaf is `Current`.
    Update {
        at: u32,
        operands: &'a [Expr<'a>; 2],
    },
    /// A call or an intrinsic. Any result is dropped.
    Evaluate(&'a Expr<'a>),
    /// `if`, with all the `else if` that follow it.
    If {
        branches: &'a [Branch<'a>],
        otherwise: Option<&'a Statement<'a>>,
    },
    Case(&'a Case<'a>),
    While(&'a Branch<'a>),
    Repeat {
        body: &'a [Statement<'a>],
        until: &'a Expr<'a>,
    },
    For(&'a For<'a>),
    With(&'a With<'a>),
    Labelled {
        label: LabelId,
        statement: &'a Statement<'a>,
    },
    /// The label may belong to a routine around this one. Outside the standard it may lie within any statement.
    Goto(LabelId),
    Break,
    Continue,
    /// Leaves the routine, or ends the main program.
    Exit,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Branch<'a> {
    pub condition: Expr<'a>,
    pub body: Statement<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Case<'a> {
    /// An ordinal.
    pub selector: Expr<'a>,
    pub arms: &'a [CaseArm<'a>],
    pub default: CaseDefault<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CaseArm<'a> {
    /// Ranges of cells, with both ends included. No two of a `case` overlap.
    pub labels: &'a [(i64, i64)],
    pub body: Statement<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum CaseDefault<'a> {
    /// The `else` part, which may be empty.
    Statements(&'a [Statement<'a>]),
    /// It is an error if no label matches.
    Fail,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct For<'a> {
    /// An ordinal place without calls, nearly always a `Variable`. It keeps its value if the body never runs, and
    /// otherwise ends as `last`.
    pub control: Expr<'a>,
    /// Each is evaluated once, before the control variable changes.
    pub first: Expr<'a>,
    pub last: Expr<'a>,
    pub downwards: bool,
    /// Whether `first` and `last` are unconverted, and must lie within the control variable's type only if the body
    /// runs. That is the standard's rule.
    pub checks_bounds_on_entry: bool,
    pub body: Statement<'a>,
    /// The `:=`.
    pub assignment: Span,
}

/// `with` for one record. The body names its fields as `Field`s of `record`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct With<'a> {
    /// Saves the indexes and pointers of the record's designator in hidden variables.
    pub setup: &'a [Statement<'a>],
    /// A place without calls. It is evaluated once after `setup`, so that a bad index or pointer fails there.
    pub record: Expr<'a>,
    pub body: Statement<'a>,
}
