//! Typed expressions.

use super::{IntrinsicCall, RoutineId, VariableId};
use crate::compile::pascal::types::{FieldId, SignatureId, TypeId};
use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub ty: TypeId,
    /// All of it.
    pub span: Span,
    /// Whether it contains a call of one of the program's own routines, or of a procedure value.
    pub has_call: bool,
    /// How far a walk recurses below it, if it follows the left operands of `Binary` in a loop.
    pub depth: u16,
}

/// A *place* is a `Variable`, a `Follow` or a `Buffer`, or an `Index` or `Field` of a place. `Index` and `Field` also
/// apply to other values, such as a function's result or a string constant.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ExprKind<'a> {
    /// A constant of an ordinal type, as its cell holds it.
    Ordinal(i64),
    /// A real constant, already rounded to its type.
    Real(f64),
    /// A constant of any other type.
    Constant(&'a Constant<'a>),
    Variable(VariableId),
    /// An element of an array or a character of a string: the whole, then an index of the right class. The index has
    /// not been checked. A short string has the indexes 0 to its capacity.
    Index {
        at: u32,
        operands: &'a [Expr<'a>; 2],
    },
    Field {
        field: FieldId,
        record: &'a Expr<'a>,
    },
    /// What a pointer points to.
    Follow {
        at: u32,
        pointer: &'a Expr<'a>,
    },
    /// The buffer variable of a file.
    Buffer {
        at: u32,
        file: &'a Expr<'a>,
    },
    /// What the target of the enclosing `Update` holds.
    Current,
    Unary {
        op: UnaryOp,
        at: u32,
        operand: &'a Expr<'a>,
    },
    Binary {
        op: BinaryOp,
        at: u32,
        operands: &'a [Expr<'a>; 2],
    },
    /// The operand as a value of this expression's type.
    Convert {
        conversion: Conversion,
        at: u32,
        operand: &'a Expr<'a>,
    },
    /// Two or more strings, joined. If its type is a short string, only the first 255 bytes are kept.
    /// Or else dynamic arrays of its own type.
    Concatenation(&'a &'a [Expr<'a>]),
    /// A set constructor that is not constant. A member outside the bounds of its type is an error if `checked`, and is
    /// left out otherwise.
    Set {
        checked: bool,
        members: &'a &'a [SetMember<'a>],
    },
    /// `[a, b, c]` as an open or a dynamic array. The elements have been converted, and there may be none.
    Array(&'a &'a [Expr<'a>]),
    Call(&'a Call<'a>),
    Intrinsic(&'a IntrinsicCall<'a>),
}

/// A value that is known while compiling. It is read with the help of its type.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Constant<'a> {
    Ordinal(i64),
    Real(f64),
    /// The empty pointer, procedure value or dynamic array.
    Nil,
    /// Bit `i` stands for the ordinal `i`.
    Set([u64; 4]),
    /// A string that fits its type, or all the elements of an array of characters.
    String(&'a [u8]),
    /// All the elements of an array, which may be dynamic.
    Array(&'a [Constant<'a>]),
    /// The fields that are left out are zero.
    Record(&'a [(FieldId, Constant<'a>)]),
    /// One of the program's own routines as a value, with its environment if it is nested.
    Routine(RoutineId),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct SetMember<'a> {
    pub first: Expr<'a>,
    pub last: Option<Expr<'a>>,
}

/// How an operation on 64-bit integers reads its operands, and what it does if the result does not fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Arithmetic {
    pub unsigned: bool,
    /// Whether an overflow is an error. Otherwise it wraps.
    pub checked: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOp {
    Negate {
        checked: bool,
    },
    Abs {
        checked: bool,
    },
    Square(Arithmetic),
    /// Inverts 64 bits. A [`Conversion::Wrap`] follows for a narrower type.
    BitNot,
    Not,
    Odd,
    NegateReal,
    AbsReal,
    /// A result of type `single` must be rounded to that.
    SquareReal,
    /// It fails below 0, and is rounded as `SquareReal` is.
    SquareRoot,
    /// Real to `int64`, towards zero. It fails if the result does not fit.
    Trunc,
    /// The same to the nearest, and to the even one at a tie.
    Round,
    /// The same, but away from zero at a tie, as the standard has it.
    RoundAway,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BinaryOp {
    /// On whole cells, whatever the types of the operands. Where Free Pascal computes in fewer bits, a
    /// [`Conversion::Wrap`] follows. `succ`, `pred`, `inc` and `dec` apply it to other ordinals too.
    Integer(IntegerOp, Arithmetic),
    /// Both operands are reals. A result of type `single` must be rounded to that.
    Real(RealOp),
    /// On booleans, and the right operand is evaluated only if it matters. Otherwise they are bit operations.
    AndThen,
    OrElse,
    Compare(Relation, Compared),
    /// Both operands have the type of the result.
    Union,
    Intersection,
    Difference,
    /// Any ordinal, then a set. An ordinal outside the set's bounds is no member.
    In,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum IntegerOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// It has the sign of the dividend.
    Remainder,
    /// The standard's `mod`, which is never negative, and fails unless the divisor is positive.
    Modulo,
    And,
    Or,
    Xor,
    /// The count is taken modulo 64.
    ShiftLeft,
    /// Logical, with the count modulo 64.
    ShiftRight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RealOp {
    Add,
    Subtract,
    Multiply,
    Divide,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// What both operands of a comparison are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Compared {
    /// Ordinals, or else pointers, procedure values or dynamic arrays, which are only equal or not.
    Signed,
    Unsigned,
    Reals,
    /// Strings of any kinds.
    Strings,
    /// Sets of one type. `<=` and `>=` are inclusion, and there is no `<` or `>`.
    Sets,
}

/// An ordinal needs no conversion to a type that has all the values of its own, a real none to a more precise type, and
/// a string none to be assigned or passed as another kind of string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Conversion {
    /// The cell stays as it is. If the operand is a place, the result may be used as one.
    Retype,
    /// An ordinal outside the type's bounds is an error. Either type may be `qword`.
    Check,
    /// An ordinal is cut to the type's `bytes`, and extended as its `signed` says.
    Wrap,
    /// From a signed integer, or from a `qword` if that is the operand's type. It rounds if the type is `single`.
    IntegerToReal,
    ToSingle,
    /// Between set types. A member outside the new bounds is an error if `checked`. Otherwise it stays if it has room.
    Set {
        checked: bool,
    },
    /// A character as a string of one.
    CharToString,
    /// An array of characters, which may be open or conformant, as a string: all of it, or up to its first `#0`.
    CharsToString {
        stops_at_zero: bool,
    },
    /// A string as an array of characters, cut short or filled with `#0`.
    StringToChars,
    /// A string as one of another kind, cut to its capacity.
    String,
    /// Any array as an open or conformant one. For an open array, the operand may also be a lone element.
    ArrayToOpen,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Call<'a> {
    pub callee: Callee<'a>,
    pub signature: SignatureId,
    /// One for each parameter, converted to its type. That of a `var` or `out` parameter is a place, or
    /// [`Conversion::ArrayToOpen`] of one. [`Conversion::String`] of a place is a short string of another
    /// capacity, which is copied in and out.
    pub arguments: &'a [Expr<'a>],
    /// The routine's name.
    pub name: Span,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Callee<'a> {
    Routine(RoutineId),
    Value(&'a Expr<'a>),
}

impl<'a> Expr<'a> {
    #[inline]
    pub fn new(kind: ExprKind<'a>, ty: TypeId, span: Span) -> Self {
        let mut new = Self { kind, ty, span, has_call: false, depth: 0 };
        let mut hold = |operand: &Expr| {
            new.has_call |= operand.has_call;
            new.depth = new.depth.max(operand.depth.saturating_add(1));
        };
        match kind {
            ExprKind::Ordinal(_)
            | ExprKind::Real(_)
            | ExprKind::Constant(_)
            | ExprKind::Variable(_)
            | ExprKind::Current => {}
            ExprKind::Field { record: operand, .. }
            | ExprKind::Follow { pointer: operand, .. }
            | ExprKind::Buffer { file: operand, .. }
            | ExprKind::Unary { operand, .. }
            | ExprKind::Convert { operand, .. } => hold(operand),
            ExprKind::Binary {
                operands: [left @ Expr { kind: ExprKind::Binary { .. }, .. }, right], ..
            } => {
                hold(&Expr { depth: left.depth - 1, ..*left });
                hold(right);
            }
            ExprKind::Index { operands, .. } | ExprKind::Binary { operands, .. } => {
                operands.iter().for_each(hold)
            }
            ExprKind::Concatenation(operands) | ExprKind::Array(operands) => operands.iter().for_each(hold),
            ExprKind::Set { members, .. } => members
                .iter()
                .flat_map(|member| std::iter::once(&member.first).chain(&member.last))
                .for_each(hold),
            // The checker notes the call itself, since only it knows whether the routine is the library's.
            ExprKind::Call(call) => {
                if let Callee::Value(callee) = call.callee {
                    hold(callee);
                }
                call.arguments.iter().for_each(hold)
            }
            ExprKind::Intrinsic(call) => call.arguments.iter().for_each(hold),
        }
        new
    }

    pub fn is_constant(&self) -> bool {
        matches!(self.kind, ExprKind::Ordinal(_) | ExprKind::Real(_) | ExprKind::Constant(_))
    }

    pub fn is_place(&self) -> bool {
        let mut part = self;
        loop {
            part = match part.kind {
                ExprKind::Variable(_) | ExprKind::Follow { .. } | ExprKind::Buffer { .. } => return true,
                ExprKind::Index { operands, .. } => &operands[0],
                ExprKind::Field { record, .. } => record,
                ExprKind::Convert { conversion: Conversion::Retype, operand, .. } => operand,
                _ => return false,
            }
        }
    }
}
