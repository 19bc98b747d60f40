//! Tokens. A kind stands for a meaning, which each language spells in its own way.

use super::Symbol;
use crate::source::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    /// In the lexer's tables, what its fast path cannot settle. No token has this kind.
    #[default]
    Irregular,
    EndOfText,
    Name,
    Natural,
    Real,
    /// A literal that the lexer has reported: an operand without a type.
    BadLiteral,
    True,
    False,
    Null,

    Plus,
    Minus,
    Times,
    Divide,
    Remainder,
    Less,
    Greater,
    LessEqual,
    GreaterEqual,
    Equal,
    NotEqual,
    And,
    Or,
    Not,
    ToInt,
    ToReal,
    Assign,
    /// `->` or `^`.
    Follow,

    Dot,
    OpenBracket,
    CloseBracket,
    OpenParen,
    CloseParen,
    /// `{` or `begin`.
    OpenBlock,
    CloseBlock,
    Semicolon,
    Colon,
    Comma,
    DotDot,
    /// guarded's `&` before a parameter, and tiny's `&&` before the assignments.
    Ampersand,

    IntType,
    RealType,
    BoolType,
    Pointer,
    Array,
    Of,
    Struct,
    Program,
    Types,
    Variables,
    Subprograms,
    Subprogram,
    If,
    Then,
    Else,
    EndIf,
    While,
    Do,
    EndDo,
    Read,
    Write,
    New,
    Delete,
}

impl Kind {
    pub(super) const COUNT: usize = Self::Delete as usize + 1;

    /// Whether a token of this kind can be the last of an operand.
    pub(super) fn ends_operand(self) -> bool {
        use Kind::*;
        matches!(
            self,
            Name | Natural | Real | BadLiteral | True | False | Null | CloseParen | CloseBracket | Follow
        )
    }

    pub(super) fn is_comparison(self) -> bool {
        use Kind::*;
        matches!(self, Less | Greater | LessEqual | GreaterEqual | Equal | NotEqual)
    }

    pub(super) fn is_operator(self) -> bool {
        (Self::Plus as u8..=Self::Follow as u8).contains(&(self as u8))
    }

    pub(super) fn is_basic_type(self) -> bool {
        matches!(self, Self::IntType | Self::RealType | Self::BoolType)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
    /// A name's symbol, a natural's value or a real's bits.
    pub value: u64,
}

impl Token {
    pub fn symbol(self) -> Symbol {
        Symbol(self.value as u32)
    }
}
