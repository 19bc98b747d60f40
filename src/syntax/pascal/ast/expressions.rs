//! The syntax tree's expressions and operators.

use super::{Name, Range};
use crate::source::Span;
use crate::syntax::Symbol;
use crate::syntax::pascal::Switches;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Expression<'a> {
    pub kind: ExpressionKind<'a>,
    pub span: Span,
    /// Those at its last token.
    pub switches: Switches,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ExpressionKind<'a> {
    /// A decimal literal is never negative, but `$FFFFFFFFFFFFFFFF` is -1.
    Integer(i64),
    /// A decimal literal that only `qword` holds. A larger one is a real.
    Unsigned(u64),
    Real(f64),
    /// Quoted parts, `#13` and `^M` joined, as the bytes of the file. One byte is a character.
    String(&'a [u8]),
    Nil,
    /// The keyword `string`, as in `string(c)` and `sizeof(string)`.
    StringType,
    Name(Symbol),
    /// `base.field`, where the base may be the name of a unit.
    Field {
        base: &'a Expression<'a>,
        field: Name,
    },
    /// `base[i]`. `a[i, j]` is `a[i][j]`.
    Index {
        base: &'a Expression<'a>,
        index: &'a Expression<'a>,
    },
    /// `base^`, whose `^` is the last character of the span.
    Dereference(&'a Expression<'a>),
    /// A call or a cast.
    Call {
        callee: &'a Expression<'a>,
        arguments: &'a [Argument<'a>],
    },
    /// `@operand`.
    AddressOf(&'a Expression<'a>),
    /// Its operator starts the span. In the `iso` dialects a sign covers a whole term, and elsewhere a factor.
    Unary {
        operator: UnaryOperator,
        operand: &'a Expression<'a>,
    },
    /// Operators of one precedence, from left to right. There is at least one.
    Chain {
        first: &'a Expression<'a>,
        rest: &'a [Operation<'a>],
    },
    Parenthesized(&'a Expression<'a>),
    /// `[a, b..c]`: a set, or the elements of an open or dynamic array.
    Set(&'a [Range<'a>]),
    /// `(a, b)` or `()` in an initial value. A list of one is `Parenthesized`.
    List(&'a [Expression<'a>]),
    /// `(x: a; y: b)` in an initial value.
    Record(&'a [FieldValue<'a>]),
    /// A syntax error, which has been reported.
    Error,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Operation<'a> {
    pub operator: BinaryOperator,
    /// The operator's.
    pub span: Span,
    pub right: Expression<'a>,
}

/// `value:width:decimals`. The parser takes widths in any call.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Argument<'a> {
    pub value: Expression<'a>,
    pub width: Option<&'a Expression<'a>>,
    pub decimals: Option<&'a Expression<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct FieldValue<'a> {
    pub field: Name,
    pub value: Expression<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOperator {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BinaryOperator {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    In,
    Add,
    Subtract,
    Or,
    Xor,
    Multiply,
    /// `/`.
    Divide,
    Div,
    Mod,
    And,
    ShiftLeft,
    ShiftRight,
    /// `><`.
    SymmetricDifference,
    /// `**`, which the unit `math` defines.
    Power,
}

impl UnaryOperator {
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Not => "not",
        }
    }
}

impl BinaryOperator {
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::NotEqual => "<>",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::In => "in",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Or => "or",
            Self::Xor => "xor",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Div => "div",
            Self::Mod => "mod",
            Self::And => "and",
            Self::ShiftLeft => "shl",
            Self::ShiftRight => "shr",
            Self::SymmetricDifference => "><",
            Self::Power => "**",
        }
    }
}
