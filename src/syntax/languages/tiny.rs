//! tiny: declarations, `&&`, then assignments.

use super::parts::Progress;
use crate::language::Language;
use crate::messages::compile::{Help, NameClass};
use crate::source::Parsed;
use crate::syntax::first_bytes::FirstBytes;
use crate::syntax::grammar::{Advice, Grammar, LetterCase, NumberSyntax, SurprisingPrecedence, TypeNotation};
use crate::syntax::node::{Declared, Sink};
use crate::syntax::operators::UnaryOp;
use crate::syntax::parser::Parser;
use crate::syntax::plain::PlainReach;
use crate::syntax::precedence::{ATOM, Associativity, COMPARISONS, UNARY, infix};
use crate::syntax::token::TokenKind;

const SYMBOLS: &[(&str, TokenKind)] = &[
    ("==", TokenKind::Equal),
    ("!=", TokenKind::NotEqual),
    ("=", TokenKind::Assign),
    ("&&", TokenKind::Ampersand),
];

pub(super) static GRAMMAR: Grammar = Grammar {
    language: Language::Tiny,
    keywords: &[
        ("num", TokenKind::RealType),
        ("bool", TokenKind::BoolType),
        ("true", TokenKind::True),
        ("false", TokenKind::False),
        ("and", TokenKind::And),
        ("or", TokenKind::Or),
        ("not", TokenKind::Not),
    ],
    symbols: SYMBOLS,
    comments: &[],
    case: LetterCase::Matters,
    numbers: NumberSyntax::SignedReals,
    first_bytes: FirstBytes::new(SYMBOLS, &[("+", TokenKind::Irregular), ("-", TokenKind::Irregular)]),
    end_mark: None,
    ends_at_dot: false,
    infix: infix(&[
        (0, Associativity::Left, &[TokenKind::Plus, TokenKind::Minus]),
        (1, Associativity::Right, &[TokenKind::And]),
        (1, Associativity::None, &[TokenKind::Or]),
        (2, Associativity::None, COMPARISONS),
        (3, Associativity::Left, &[TokenKind::Times, TokenKind::Divide]),
    ]),
    prefix: &[(TokenKind::Minus, UnaryOp::Negate, UNARY), (TokenKind::Not, UnaryOp::Not, ATOM)],
    effects_are_expressions: false,
    has_casts: false,
    has_fields: false,
    has_prefix_follow: false,
    has_only_simple_statements: true,
    type_notation: TypeNotation::Words,
    subprogram_class: NameClass::Subprogram,
    is_part_of_pascal: false,
    statement_end: "",
    surprising_precedence: SurprisingPrecedence::Sums,
    advice: ADVICE,
};

const ADVICE: &[Advice] = {
    use TokenKind::*;
    &[
        Advice::new(&[Semicolon], &[Ampersand, EndOfText], Help::SpareSemicolon),
        Advice::new(&[Semicolon, Ampersand], &[RealType, BoolType], Help::DeclarationsBefore("&&")),
    ]
};

impl<S: Sink> Parser<'_, S> {
    /// `declarations = declaration {";" declaration} "&&"`, where `declaration = ("num" | "bool") name`.
    pub(super) fn tiny_declarations(&mut self) -> Parsed {
        loop {
            self.first = self.span();
            if !self.eat_basic_type() {
                return Err(self.expected(&[TokenKind::RealType, TokenKind::BoolType]));
            }
            self.declared_name()?;
            self.declare(Declared::Variable, 1);
            self.complete();
            if self.eat(TokenKind::Ampersand) {
                return Ok(());
            } else if !self.eat(TokenKind::Semicolon) {
                return Err(self.expected(&[TokenKind::Semicolon, TokenKind::Ampersand]));
            }
        }
    }

    /// `assignments = name "=" expression {";" name "=" expression}`
    pub(super) fn tiny_assignments(&mut self, pause: Option<u32>) -> Parsed<Progress> {
        loop {
            self.start();
            if !self.plain_assignments(PlainReach::Assignments { pause })? {
                self.designator()?;
                self.assignment()?;
            }
            self.complete();
            if self.at(TokenKind::EndOfText) {
                return Ok(Progress::Ended);
            } else if pause == Some(self.expect(TokenKind::Semicolon)?.span.end) {
                return Ok(Progress::Paused);
            }
        }
    }
}
