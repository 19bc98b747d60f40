//! calc: declarations, then expression statements.

use super::parts::Progress;
use crate::language::Language;
use crate::messages::compile::{Expected, Help, NameClass};
use crate::source::Parsed;
use crate::syntax::first_bytes::FirstBytes;
use crate::syntax::grammar::{Advice, Grammar, LetterCase, NumberSyntax, SurprisingPrecedence, TypeNotation};
use crate::syntax::node::{Declared, Node, Sink};
use crate::syntax::operators::UnaryOp;
use crate::syntax::parser::Parser;
use crate::syntax::plain::PlainReach;
use crate::syntax::precedence::{Associativity, COMPARISONS, UNARY, infix};
use crate::syntax::token::TokenKind;

const SYMBOLS: &[(&str, TokenKind)] = &[
    ("%", TokenKind::Remainder),
    ("==", TokenKind::Equal),
    ("!=", TokenKind::NotEqual),
    ("&&", TokenKind::And),
    ("||", TokenKind::Or),
    ("!", TokenKind::Not),
    ("=", TokenKind::Assign),
];

pub(super) static GRAMMAR: Grammar = Grammar {
    language: Language::Calc,
    keywords: &[
        ("int", TokenKind::IntType),
        ("real", TokenKind::RealType),
        ("in", TokenKind::Read),
        ("out", TokenKind::Write),
    ],
    symbols: SYMBOLS,
    comments: &[("@", None)],
    case: LetterCase::Ignored,
    numbers: NumberSyntax::NoIdleZeros,
    first_bytes: FirstBytes::new(SYMBOLS, &[("_", TokenKind::Name)]),
    end_mark: Some('$'),
    ends_at_dot: false,
    infix: infix(&[
        (0, Associativity::None, COMPARISONS),
        (1, Associativity::Left, &[TokenKind::Plus, TokenKind::Minus, TokenKind::Or]),
        (
            2,
            Associativity::Left,
            &[TokenKind::Times, TokenKind::Divide, TokenKind::Remainder, TokenKind::And],
        ),
    ]),
    prefix: &[(TokenKind::Minus, UnaryOp::Negate, UNARY), (TokenKind::Not, UnaryOp::Not, UNARY)],
    effects_are_expressions: true,
    has_casts: true,
    has_fields: false,
    has_prefix_follow: false,
    has_only_simple_statements: true,
    type_notation: TypeNotation::Words,
    subprogram_class: NameClass::Subprogram,
    is_part_of_pascal: false,
    statement_end: ";",
    surprising_precedence: SurprisingPrecedence::Comparisons,
    advice: ADVICE,
};

const ADVICE: &[Advice] = {
    use TokenKind::*;
    &[Advice::new(&[Semicolon], &[IntType, RealType], Help::DeclarationsBeforeStatements)]
};

impl<S: Sink> Parser<'_, S> {
    /// `declarations = {("int" | "real") name ";"}`
    pub(super) fn calc_declarations(&mut self) -> Parsed {
        while self.eat_basic_type() {
            self.first = self.previous_span();
            self.declared_name()?;
            self.declare(Declared::Variable, 1);
            self.expect(TokenKind::Semicolon)?;
            self.complete();
        }
        if self.at(TokenKind::EndOfText) { Err(self.unexpected(Expected::FirstStatement)) } else { Ok(()) }
    }

    /// `statements = expression ";" {expression ";"}`
    pub(super) fn calc_statements(&mut self, pause: Option<u32>) -> Parsed<Progress> {
        loop {
            self.start();
            if !self.plain_assignments(PlainReach::Assignments { pause })? {
                self.expression()?;
            }
            let end = self.expect(TokenKind::Semicolon)?.span;
            self.emit(Node::Discard, end);
            self.complete();
            if self.at(TokenKind::EndOfText) {
                return Ok(Progress::Ended);
            } else if pause == Some(end.end) {
                return Ok(Progress::Paused);
            }
        }
    }
}
