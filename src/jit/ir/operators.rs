//! The arithmetic and the comparisons of the IR.

use super::Class;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::jit) enum Signedness {
    Signed,
    Unsigned,
}

/// The integers from `low` to `high`, which may be none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::jit) struct Bounds {
    pub low: i64,
    pub high: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::jit) enum UnaryOp {
    NegInt,
    NegReal,
    ToReal,
    UnsignedToReal,
    ToInt,
    Round,
    ToSingle,
    Not,
    /// The least integer stays as it is.
    AbsInt,
    AbsReal,
    Sqrt,
    /// Takes so many low bits as a signed integer.
    SignExtend(u8),
    /// The address of a counted object's header, which lies in the heap whatever the pointer is.
    Header,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::jit) enum BinaryOp {
    AddInt,
    SubInt,
    MulInt,
    Divide(Division),
    AddReal,
    SubReal,
    MulReal,
    DivReal,
    CompareInt(Comparison),
    CompareReal(Comparison),
    And,
    Or,
    /// Whether the first is less, if both are taken as unsigned.
    IsBelow,
    /// The lesser of two, as signed integers.
    Least,
    BitAnd,
    BitOr,
    BitXor,
    /// A shift takes its count modulo 64.
    ShiftLeft,
    ShiftRight,
    /// As many of a counted object's bytes as lie in the heap, given their number and its header's address.
    BytesInHeap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::jit) enum Division {
    Quotient,
    /// A quotient by a constant power of two, of one of its multiples.
    ExactQuotient,
    Remainder,
    /// A remainder whose divisor must be positive.
    Modulus,
    /// A remainder that is never negative, and whose divisor must be positive.
    FlooredModulus,
    UnsignedQuotient,
    UnsignedRemainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::jit) enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl UnaryOp {
    pub fn operand_class(self) -> Class {
        match self {
            Self::NegReal | Self::ToInt | Self::Round | Self::ToSingle | Self::AbsReal | Self::Sqrt => {
                Class::Real
            }
            Self::NegInt
            | Self::ToReal
            | Self::UnsignedToReal
            | Self::Not
            | Self::AbsInt
            | Self::SignExtend(_)
            | Self::Header => Class::Int,
        }
    }

    pub fn can_fail(self) -> bool {
        matches!(self, Self::ToInt | Self::Round | Self::Sqrt)
    }
}

impl BinaryOp {
    pub fn operand_class(self) -> Class {
        match self {
            Self::AddReal | Self::SubReal | Self::MulReal | Self::DivReal | Self::CompareReal(_) => {
                Class::Real
            }
            Self::AddInt
            | Self::SubInt
            | Self::MulInt
            | Self::Divide(_)
            | Self::CompareInt(_)
            | Self::And
            | Self::Or
            | Self::IsBelow
            | Self::Least
            | Self::BitAnd
            | Self::BitOr
            | Self::BitXor
            | Self::ShiftLeft
            | Self::ShiftRight
            | Self::BytesInHeap => Class::Int,
        }
    }

    pub fn works_on_pairs(self) -> bool {
        matches!(
            self,
            Self::AddInt | Self::SubInt | Self::AddReal | Self::SubReal | Self::MulReal | Self::DivReal
        )
    }
}

impl Comparison {
    /// The opposite outcome, for integers.
    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
        }
    }

    /// The same outcome, with the operands exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Equal | Self::NotEqual => self,
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
        }
    }
}
