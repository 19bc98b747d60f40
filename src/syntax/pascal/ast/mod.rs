//! The syntax tree of a Pascal program or unit. Every node lives in an arena and is `Copy`.
//!
//! No path from the root passes more than [`MAX_NESTING`] statements, expressions, types and routines, so a walk may
//! recurse. Chains of operators and of `else if` are slices, and count once however long they are.

mod expressions;

pub(crate) use expressions::{
    Argument, BinaryOperator, Expression, ExpressionKind, FieldValue, Operation, UnaryOperator,
};

use super::{Dialect, Switches};
use crate::source::Span;
use crate::syntax::Symbol;

pub(crate) const MAX_NESTING: usize = 200;

/// A name or a label where it is written. Letter case is ignored, and so are the leading zeros of a label.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

/// One file, with what it includes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Module<'a> {
    /// A program may lack its heading.
    pub name: Option<Name>,
    /// The dialect after the file's `{$mode}`.
    pub dialect: Dialect,
    pub kind: ModuleKind<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ModuleKind<'a> {
    Program(Program<'a>),
    Unit(Unit<'a>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Program<'a> {
    /// The files of the heading.
    pub parameters: &'a [Name],
    pub uses: &'a [UsedUnit<'a>],
    pub block: Block<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Unit<'a> {
    /// Its routines are [`RoutineBody::Forward`], unless they are external.
    pub interface: UnitPart<'a>,
    pub implementation: UnitPart<'a>,
    pub initialization: &'a [Statement<'a>],
    pub finalization: &'a [Statement<'a>],
    /// The last `end`.
    pub end: Span,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct UnitPart<'a> {
    pub uses: &'a [UsedUnit<'a>],
    pub declarations: &'a [Declaration<'a>],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct UsedUnit<'a> {
    pub name: Name,
    /// The file of `name in 'file'`.
    pub path: Option<&'a [u8]>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Block<'a> {
    pub declarations: &'a [Declaration<'a>],
    pub begin: Span,
    pub statements: &'a [Statement<'a>],
    pub end: Span,
}

/// A whole section, or a routine. A pointer may name a type that comes later in the same section.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Declaration<'a> {
    Labels(&'a [Name]),
    Constants(&'a [ConstantDeclaration<'a>]),
    Types(&'a [TypeDeclaration<'a>]),
    Variables(&'a [VariableDeclaration<'a>]),
    Routine(&'a Routine<'a>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ConstantDeclaration<'a> {
    pub name: Name,
    /// A typed constant has one, and its value may hold lists and records.
    pub ty: Option<&'a Type<'a>>,
    pub value: Expression<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct TypeDeclaration<'a> {
    pub name: Name,
    pub ty: Type<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct VariableDeclaration<'a> {
    pub names: &'a [Name],
    pub ty: Type<'a>,
    /// Only a declaration of one name has a value. It may hold lists and records.
    pub value: Option<&'a Expression<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Routine<'a> {
    pub name: Name,
    pub signature: Signature<'a>,
    /// Whether it says `overload`. The modifiers that change nothing here are dropped.
    pub is_overload: bool,
    pub body: RoutineBody<'a>,
    /// From `procedure` or `function` to the last `;`.
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum RoutineBody<'a> {
    Block(Block<'a>),
    Forward,
    /// `external 'mnemonic'`, which only Pila's own units may write.
    External(&'a str),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Signature<'a> {
    pub is_function: bool,
    /// `None` without parentheses: the body of a routine that was declared before may leave them out.
    pub parameters: Option<&'a [ParameterGroup<'a>]>,
    /// Such a body may leave this out too.
    pub result: Option<&'a Type<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ParameterGroup<'a> {
    pub passing: Passing,
    pub names: &'a [Name],
    /// `None` for an untyped parameter. `procedure p(x: t)` is a value parameter of type [`TypeKind::Routine`].
    pub ty: Option<&'a Type<'a>>,
    pub default: Option<&'a Expression<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Passing {
    Value,
    Var,
    /// `const` or `constref`.
    Const,
    Out,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Type<'a> {
    pub kind: TypeKind<'a>,
    pub span: Span,
    pub is_packed: bool,
    /// [`Switches::LONG_STRINGS`] says what `string` means here.
    pub switches: Switches,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum TypeKind<'a> {
    Named {
        unit: Option<Name>,
        name: Name,
    },
    /// The keyword `string`, with its `[capacity]`. In the `iso` dialects `string` is a name like any other.
    String(Option<&'a Expression<'a>>),
    Enumeration(&'a [Enumerator<'a>]),
    Subrange {
        low: &'a Expression<'a>,
        high: &'a Expression<'a>,
    },
    /// The base is `Named`, `String(None)` or `File(None)`.
    Pointer(&'a Type<'a>),
    Array {
        indexes: &'a [Type<'a>],
        element: &'a Type<'a>,
    },
    /// `array of t`, anywhere but as the type of a parameter.
    DynamicArray(&'a Type<'a>),
    /// `array of t` as the type of a parameter.
    OpenArray(&'a Type<'a>),
    /// `array of const` as the type of a parameter.
    ArrayOfConst,
    /// `array [low..high: t; ...] of element` as the type of a parameter. The element may be one too.
    ConformantArray {
        bounds: &'a [ConformantBounds],
        element: &'a Type<'a>,
    },
    Record(&'a Fields<'a>),
    Set(&'a Type<'a>),
    /// `None` for an untyped file.
    File(Option<&'a Type<'a>>),
    /// A procedural type, or the heading of a procedure or function parameter.
    Routine {
        signature: &'a Signature<'a>,
    },
    /// A syntax error, which has been reported.
    Error,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Enumerator<'a> {
    pub name: Name,
    pub value: Option<&'a Expression<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ConformantBounds {
    pub low: Name,
    pub high: Name,
    pub ty: Name,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fields<'a> {
    pub fixed: &'a [FieldGroup<'a>],
    pub variant_part: Option<&'a VariantPart<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct FieldGroup<'a> {
    pub names: &'a [Name],
    pub ty: Type<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct VariantPart<'a> {
    pub tag: Option<Name>,
    pub tag_type: Type<'a>,
    pub variants: &'a [Variant<'a>],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Variant<'a> {
    pub labels: &'a [Range<'a>],
    pub fields: Fields<'a>,
}

/// One value or `low..high`: a label of a case or of a variant, or a part of a set.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Range<'a> {
    pub low: Expression<'a>,
    pub high: Option<&'a Expression<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Statement<'a> {
    pub kind: StatementKind<'a>,
    pub span: Span,
    /// Those at its first token.
    pub switches: Switches,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum StatementKind<'a> {
    /// Also what is left of a statement with a syntax error. Lists hold no empty statement.
    Empty,
    Assignment(&'a Assignment<'a>),
    /// A name, a call or another designator. `break`, `continue` and `exit` are names.
    Call(&'a Expression<'a>),
    Compound(&'a [Statement<'a>]),
    /// `if ... else if ... else`, with one arm or more.
    If {
        arms: &'a [IfArm<'a>],
        otherwise: Option<&'a Statement<'a>>,
    },
    Case(&'a Case<'a>),
    While {
        condition: &'a Expression<'a>,
        body: &'a Statement<'a>,
    },
    Repeat {
        body: &'a [Statement<'a>],
        condition: &'a Expression<'a>,
    },
    For(&'a For<'a>),
    ForIn(&'a ForIn<'a>),
    /// Each record counts as one level of nesting.
    With {
        records: &'a [Expression<'a>],
        body: &'a Statement<'a>,
    },
    Goto(Name),
    Labelled {
        label: Name,
        statement: &'a Statement<'a>,
    },
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Assignment<'a> {
    pub target: Expression<'a>,
    /// The operator of `+=`, `-=`, `*=` or `/=`.
    pub operator: Option<BinaryOperator>,
    /// The `:=` or its kin.
    pub sign: Span,
    pub value: Expression<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct IfArm<'a> {
    /// The `if`.
    pub keyword: Span,
    pub condition: Expression<'a>,
    pub body: Statement<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Case<'a> {
    pub selector: Expression<'a>,
    pub arms: &'a [CaseArm<'a>],
    /// The statements after `else` or `otherwise`.
    pub otherwise: Option<&'a [Statement<'a>]>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CaseArm<'a> {
    pub labels: &'a [Range<'a>],
    pub body: Statement<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct For<'a> {
    /// Any designator, but a name in the strict standard.
    pub variable: Expression<'a>,
    /// The `:=`.
    pub sign: Span,
    pub first: Expression<'a>,
    pub is_downward: bool,
    pub last: Expression<'a>,
    pub body: Statement<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ForIn<'a> {
    pub variable: Expression<'a>,
    /// A value, or the name of a type.
    pub collection: Expression<'a>,
    pub body: Statement<'a>,
}
