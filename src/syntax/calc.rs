//! calc: declarations, then expression statements.

use super::grammar::{COMPARISONS, Case, Chains, Numbers, UNARY, infix, starts};
use super::{Grammar, Kind, Node, Parsed, Parser, Role, Sink, UnaryOp};
use crate::Language;

const SYMBOLS: &[(&str, Kind)] = &[
    ("%", Kind::Remainder),
    ("==", Kind::Equal),
    ("!=", Kind::NotEqual),
    ("&&", Kind::And),
    ("||", Kind::Or),
    ("!", Kind::Not),
    ("=", Kind::Assign),
];

pub(super) static GRAMMAR: Grammar = Grammar {
    language: Language::Calc,
    keywords: &[("int", Kind::IntType), ("real", Kind::RealType), ("in", Kind::Read), ("out", Kind::Write)],
    symbols: SYMBOLS,
    comments: &[("@", None)],
    case: Case::Ignored,
    numbers: Numbers::NoIdleZeros,
    starts: starts(SYMBOLS, &[("_", Kind::Name)]),
    infix: infix(&[
        (0, Chains::Never, COMPARISONS),
        (1, Chains::Leftwards, &[Kind::Plus, Kind::Minus, Kind::Or]),
        (2, Chains::Leftwards, &[Kind::Times, Kind::Divide, Kind::Remainder, Kind::And]),
    ]),
    prefix: &[(Kind::Minus, UnaryOp::Negate, UNARY), (Kind::Not, UnaryOp::Not, UNARY)],
};

impl<S: Sink> Parser<'_, S> {
    pub(super) fn calc_declarations(&mut self) -> Parsed {
        while self.basic_type() {
            self.first = self.lexer.previous_span;
            self.declared_name()?;
            self.declare(Role::Variable, 1);
            self.expect(Kind::Semicolon)?;
            self.complete();
        }
        if self.at(Kind::EndOfText) { Err(self.unexpected("at least one statement")) } else { Ok(()) }
    }

    /// Tells whether another statement follows.
    #[inline(always)]
    pub(super) fn calc_statement(&mut self) -> Parsed<bool> {
        self.start();
        self.expression()?;
        let end = self.expect(Kind::Semicolon)?.span;
        self.emit(Node::Discard, end);
        self.complete();
        Ok(!self.at(Kind::EndOfText))
    }
}
