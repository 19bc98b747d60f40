//! Tokens. A kind stands for a meaning, which each language spells in its own way.

use crate::source::Span;

/// A name, as a small number. Spellings that mean the same share a symbol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Symbol(pub u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum TokenKind {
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
    /// What follows the last token of a batch. Only a plain stretch meets it.
    EndOfBatch,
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

impl TokenKind {
    /// Whether a token of this kind can be the last of an operand.
    pub(super) fn ends_operand(self) -> bool {
        use TokenKind::*;
        matches!(
            self,
            Name | Natural | Real | BadLiteral | True | False | Null | CloseParen | CloseBracket | Follow
        )
    }

    pub(super) fn is_comparison(self) -> bool {
        use TokenKind::*;
        matches!(self, Less | Greater | LessEqual | GreaterEqual | Equal | NotEqual)
    }

    pub(super) fn is_operator(self) -> bool {
        use TokenKind::*;
        let is_arithmetic = matches!(self, Plus | Minus | Times | Divide | Remainder | ToInt | ToReal);
        is_arithmetic || self.is_comparison() || matches!(self, And | Or | Not | Assign | Follow)
    }

    /// Whether a token of this kind may go on with a designator.
    #[inline(always)]
    pub(super) fn is_suffix(self) -> bool {
        matches!(self, Self::Follow | Self::Dot | Self::OpenBracket)
    }

    #[inline(always)]
    pub(super) fn is_basic_type(self) -> bool {
        matches!(self, Self::IntType | Self::RealType | Self::BoolType)
    }
}

/// A token without its place.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(8))]
pub(super) struct TokenOutline {
    pub length: u32,
    pub kind: TokenKind,
}

/// A token as the scanner stores it, which for most tokens is one entry of a table and two numbers.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub(super) struct StoredToken {
    pub outline: TokenOutline,
    pub start: u32,
    /// A name's symbol, or where the batch keeps a number's value.
    pub index: u32,
}

impl StoredToken {
    #[inline(always)]
    pub fn new(kind: TokenKind, start: usize, end: usize, index: u32) -> Self {
        Self { outline: TokenOutline { kind, length: (end - start) as u32 }, start: start as u32, index }
    }

    #[inline(always)]
    pub fn token(&self) -> Token {
        let span = Span { start: self.start, end: self.start + self.outline.length };
        Token { kind: self.outline.kind, span, index: self.index }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub span: Span,
    /// A name's symbol, or where the batch keeps a number's value.
    pub index: u32,
}

impl Token {
    #[inline(always)]
    pub fn symbol(self) -> Symbol {
        Symbol(self.index)
    }
}
