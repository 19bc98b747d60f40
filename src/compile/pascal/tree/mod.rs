//! The typed tree, which the checker builds and the emitter reads.
//!
//! Names are resolved, constants folded and conversions explicit. What can be said in plainer Pascal has been: `for`
//! with `in`, `case` on strings, `pack`, `unpack`, `exit(x)`, default arguments and the lists of `read` and `write`.
//!
//! Its depth is within the limit on nesting, except along the left operands of [`ExprKind::Binary`].
//! An `at` is the offset in the source where a failure is reported.

mod expressions;
mod intrinsics;
mod statements;

pub(crate) use expressions::{
    Arithmetic, BinaryOp, Call, Callee, Compared, Constant, Conversion, Expr, ExprKind, IntegerOp, RealOp,
    Relation, SetMember, UnaryOp,
};
pub(crate) use intrinsics::{Intrinsic, IntrinsicCall};
pub(crate) use statements::{Branch, Case, CaseArm, CaseDefault, For, Statement, StatementKind, With};

use super::types::{ParameterMode, SignatureId, TypeId, Types, table_index};
use crate::source::Span;

table_index!(VariableId -> Variable<'a>, Program.variables);
table_index!(RoutineId -> Routine<'a>, Program.routines);
table_index!(LabelId -> Label, Program.labels);

/// A program together with its units.
#[derive(Debug)]
pub(crate) struct Program<'a> {
    pub types: Types<'a>,
    pub variables: Vec<Variable<'a>>,
    /// A routine comes after the one that holds it. The body of the first starts with the units' initialization.
    pub routines: Vec<Routine<'a>>,
    pub labels: Vec<Label>,
    /// What the units do once the main program has ended or called `halt`.
    pub finalization: &'a [Statement<'a>],
    /// The files of the heading other than `input` and `output`, in order, where files have buffers.
    pub heading_files: Vec<VariableId>,
    /// The type called `integer`.
    pub integer: TypeId,
    /// Whether files have buffers, and widths their defaults, as in the standard.
    pub iso_files: bool,
    /// Whether it is strictly standard, so that all the standard's errors are errors.
    pub is_standard: bool,
}

impl RoutineId {
    /// The main program, which also owns the variables of the units and all typed constants.
    pub const MAIN: Self = Self::at(0);
}

impl VariableId {
    pub const INPUT: Self = Self::at(0);
    pub const OUTPUT: Self = Self::at(1);
    pub const ERROR_OUTPUT: Self = Self::at(2);
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Variable<'a> {
    pub name: &'a str,
    pub span: Span,
    pub ty: TypeId,
    pub kind: VariableKind,
    /// The routine whose frame holds it.
    pub owner: RoutineId,
    /// What it holds whenever its owner starts.
    pub initial: Option<&'a Constant<'a>>,
    /// Whether some statement may change it, or a part of it.
    pub is_changed: bool,
    /// Whether a routine other than its owner uses it.
    pub is_captured: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VariableKind {
    Declared,
    /// It belongs to the main program, and this routine declares it.
    TypedConstant(RoutineId),
    Parameter(ParameterMode),
    /// A function's result. Its name is the function's.
    Result,
    /// One that the checker made up. It has no name.
    Hidden,
    /// `input`, `output` or `stderr`.
    StandardFile,
}

#[derive(Clone, Debug)]
pub(crate) struct Routine<'a> {
    pub name: &'a str,
    /// Its name, where it is first declared.
    pub span: Span,
    pub signature: SignatureId,
    /// The routine that holds it. The main program is its own.
    pub parent: RoutineId,
    /// 0 for the main program.
    pub level: u32,
    /// One for each parameter of the signature. A library routine has none.
    pub parameters: &'a [VariableId],
    pub result: Option<VariableId>,
    /// The other variables that it owns.
    pub locals: Vec<VariableId>,
    pub body: Body<'a>,
    /// Whether some statement calls it or takes it as a value.
    pub is_used: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Body<'a> {
    /// Declared `forward` or in an interface. A program that reaches the emitter has none.
    Pending,
    Statements {
        begin: Span,
        statements: &'a [Statement<'a>],
        end: Span,
    },
    /// A library routine, which is the instruction of this mnemonic.
    External(&'a str),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Label {
    /// Its declaration.
    pub span: Span,
    pub owner: RoutineId,
    /// Whether a `goto` in a routine within its owner leads to it.
    pub is_reached_from_inner: bool,
}
