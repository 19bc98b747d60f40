//! The state of the expression parser: the entries of its stack, and what it looks for.

use super::operators::{ArgumentForm, BinaryOp, UnaryOp};
use super::precedence::Level;
use crate::source::Span;

/// An operator or a bracket that waits for the operand being parsed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Waiting {
    pub action: Action,
    /// The level of the result.
    pub level: Level,
    /// The loosest level that the operand may have. Brackets take any.
    pub operand: Level,
    pub span: Span,
    /// The offset where the operand starts, for the actions whose errors point at it.
    pub operand_start: u32,
}

/// What is done once the operand is complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Binary(BinaryOp),
    Unary(UnaryOp),
    Assign,
    Write,
    /// Following the pointer, for a `^` before a designator.
    Follow,
    CloseParenthesis,
    CloseIndex,
    /// ParseEnding the parse. This is the bottom of the stack.
    Finish(Goal),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    Value,
    Designator,
    /// A designator if nothing else is there, and else a value.
    Argument,
}

/// What the parser looks for next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Next {
    Operand,
    /// What follows an operand of this level.
    Operator(Level),
    /// Nothing: the goal is reached, in this form.
    Done(ArgumentForm),
}
