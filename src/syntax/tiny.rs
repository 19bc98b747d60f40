//! tiny: declarations, `&&`, then assignments.

use super::grammar::{ATOM, COMPARISONS, Case, Chains, Numbers, UNARY, infix, starts};
use super::{Grammar, Kind, Parsed, Parser, Role, Sink, UnaryOp};
use crate::Language;

const SYMBOLS: &[(&str, Kind)] =
    &[("==", Kind::Equal), ("!=", Kind::NotEqual), ("=", Kind::Assign), ("&&", Kind::Ampersand)];

pub(super) static GRAMMAR: Grammar = Grammar {
    language: Language::Tiny,
    keywords: &[
        ("num", Kind::RealType),
        ("bool", Kind::BoolType),
        ("true", Kind::True),
        ("false", Kind::False),
        ("and", Kind::And),
        ("or", Kind::Or),
        ("not", Kind::Not),
    ],
    symbols: SYMBOLS,
    comments: &[],
    case: Case::Matters,
    numbers: Numbers::SignedReals,
    starts: starts(SYMBOLS, &[("+", Kind::Irregular), ("-", Kind::Irregular)]),
    infix: infix(&[
        (0, Chains::Leftwards, &[Kind::Plus, Kind::Minus]),
        (1, Chains::Rightwards, &[Kind::And]),
        (1, Chains::Never, &[Kind::Or]),
        (2, Chains::Never, COMPARISONS),
        (3, Chains::Leftwards, &[Kind::Times, Kind::Divide]),
    ]),
    prefix: &[(Kind::Minus, UnaryOp::Negate, UNARY), (Kind::Not, UnaryOp::Not, ATOM)],
};

impl<S: Sink> Parser<'_, S> {
    pub(super) fn tiny_declarations(&mut self) -> Parsed {
        loop {
            self.first = self.span();
            if !self.basic_type() {
                return Err(self.expected(&[Kind::RealType, Kind::BoolType]));
            }
            self.declared_name()?;
            self.declare(Role::Variable, 1);
            self.complete();
            if self.eat(Kind::Ampersand) {
                return Ok(());
            } else if !self.eat(Kind::Semicolon) {
                return Err(self.expected(&[Kind::Semicolon, Kind::Ampersand]));
            }
        }
    }

    /// Tells whether another assignment follows.
    pub(super) fn tiny_statement(&mut self) -> Parsed<bool> {
        self.start();
        self.designator()?;
        self.assignment()?;
        self.complete();
        if self.at(Kind::EndOfText) { Ok(false) } else { self.expect(Kind::Semicolon).map(|_| true) }
    }
}
