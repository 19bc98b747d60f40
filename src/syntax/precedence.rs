//! How tightly operators bind.

use super::operators::{BinaryOp, UnaryOp};
use super::token::TokenKind;

/// How tightly a construct binds: a rule of the grammar, counted from the loosest.
pub(super) type Level = u8;

/// What is no operator, and so ends every operand before it.
pub(super) const NO_OPERATOR: Level = 0;
/// calc's `in` and `out`.
pub(super) const EFFECT: Level = 1;
/// calc's `=`.
pub(super) const ASSIGNMENT: Level = 2;
/// The loosest level of binary operators.
pub(super) const BINARY: Level = 3;
pub(super) const UNARY: Level = 10;
/// Literals, designators and parentheses.
pub(super) const ATOM: Level = 11;

/// A binary operator, with the loosest level that each of its operands may have.
#[derive(Clone, Copy, Debug)]
pub(super) struct Infix {
    pub op: BinaryOp,
    pub level: Level,
    pub left: Level,
    pub right: Level,
}

/// The binary operator that each kind of token is, if any.
pub(super) type InfixTable = [Infix; 256];

#[derive(Clone, Copy)]
pub(super) enum Associativity {
    Left,
    Right,
    None,
}

pub(super) const COMPARISONS: &[TokenKind] = &[
    TokenKind::Less,
    TokenKind::Greater,
    TokenKind::LessEqual,
    TokenKind::GreaterEqual,
    TokenKind::Equal,
    TokenKind::NotEqual,
];

/// Builds a grammar's table of binary operators from rows of tiers, 0 being the loosest.
pub(super) const fn infix(rows: &[(u8, Associativity, &[TokenKind])]) -> InfixTable {
    let mut table = [Infix { op: BinaryOp::Add, level: NO_OPERATOR, left: 0, right: 0 }; 256];
    // What follows is not known, so this completes no operand, and no operand may come before it.
    table[TokenKind::EndOfBatch as usize] =
        Infix { op: BinaryOp::Add, level: Level::MAX, left: Level::MAX, right: 0 };
    let mut row = 0;
    while row < rows.len() {
        let (tier, associativity, mut kinds) = rows[row];
        let level = BINARY + tier;
        let left = level + !matches!(associativity, Associativity::Left) as u8;
        let right = level + !matches!(associativity, Associativity::Right) as u8;
        while let [kind, rest @ ..] = kinds {
            table[*kind as usize] = Infix { op: binary_op(*kind), level, left, right };
            kinds = rest;
        }
        row += 1;
    }
    table
}

const fn binary_op(kind: TokenKind) -> BinaryOp {
    match kind {
        TokenKind::Plus => BinaryOp::Add,
        TokenKind::Minus => BinaryOp::Subtract,
        TokenKind::Times => BinaryOp::Multiply,
        TokenKind::Divide => BinaryOp::Divide,
        TokenKind::Remainder => BinaryOp::Remainder,
        TokenKind::Less => BinaryOp::Less,
        TokenKind::Greater => BinaryOp::Greater,
        TokenKind::LessEqual => BinaryOp::LessEqual,
        TokenKind::GreaterEqual => BinaryOp::GreaterEqual,
        TokenKind::Equal => BinaryOp::Equal,
        TokenKind::NotEqual => BinaryOp::NotEqual,
        TokenKind::And => BinaryOp::And,
        TokenKind::Or => BinaryOp::Or,
        _ => panic!("not a binary operator"),
    }
}

/// A prefix operator: its token, its meaning, and the loosest level that its operand may have.
pub(super) type PrefixOperator = (TokenKind, UnaryOp, Level);
