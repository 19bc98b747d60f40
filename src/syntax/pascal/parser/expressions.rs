//! Expressions, by precedence climbing.

use super::{Parser, finish_list};
use crate::messages::pascal::syntax::Extension;
use crate::source::Span;
use crate::syntax::pascal::ast::{
    Argument, BinaryOperator, Expression, ExpressionKind, MAX_NESTING, Operation, Range, UnaryOperator,
};
use crate::syntax::pascal::errors::Wanted;
use crate::syntax::pascal::token::TokenKind::{self, *};

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Relation,
    Sum,
    Product,
    Power,
    Factor,
}

impl Level {
    fn tighter(self) -> Self {
        match self {
            Self::Relation => Self::Sum,
            Self::Sum => Self::Product,
            Self::Product => Self::Power,
            Self::Power | Self::Factor => Self::Factor,
        }
    }
}

#[inline(always)]
fn binary(kind: TokenKind) -> Option<(BinaryOperator, Level)> {
    Some(match kind {
        Equal => (BinaryOperator::Equal, Level::Relation),
        NotEqual => (BinaryOperator::NotEqual, Level::Relation),
        Less => (BinaryOperator::Less, Level::Relation),
        LessOrEqual => (BinaryOperator::LessOrEqual, Level::Relation),
        Greater => (BinaryOperator::Greater, Level::Relation),
        GreaterOrEqual => (BinaryOperator::GreaterOrEqual, Level::Relation),
        In => (BinaryOperator::In, Level::Relation),
        Plus => (BinaryOperator::Add, Level::Sum),
        Minus => (BinaryOperator::Subtract, Level::Sum),
        Or => (BinaryOperator::Or, Level::Sum),
        Xor => (BinaryOperator::Xor, Level::Sum),
        Star => (BinaryOperator::Multiply, Level::Product),
        Slash => (BinaryOperator::Divide, Level::Product),
        Div => (BinaryOperator::Div, Level::Product),
        Mod => (BinaryOperator::Mod, Level::Product),
        And => (BinaryOperator::And, Level::Product),
        Shl => (BinaryOperator::ShiftLeft, Level::Product),
        Shr => (BinaryOperator::ShiftRight, Level::Product),
        SymmetricDifference => (BinaryOperator::SymmetricDifference, Level::Product),
        Power => (BinaryOperator::Power, Level::Power),
        _ => return None,
    })
}

impl<'a> Parser<'_, 'a> {
    /// `factor {operator factor}`
    #[inline(always)]
    pub(super) fn expression(&mut self) -> Expression<'a> {
        self.operand(Level::Relation)
    }

    pub(super) fn boxed_expression(&mut self) -> &'a Expression<'a> {
        let expression = self.expression();
        self.boxed(expression)
    }

    /// An expression with no relation, as the bound of a subrange is: a `=` may follow it.
    pub(super) fn bound(&mut self) -> Expression<'a> {
        self.operand(Level::Sum)
    }

    /// A factor alone, as a statement starts with one.
    #[inline(always)]
    pub(super) fn designator(&mut self) -> Expression<'a> {
        self.operand(Level::Factor)
    }

    /// `expression`, which in the standard is `[sign] (number | name) | string`
    pub(super) fn constant(&mut self) -> Expression<'a> {
        let constant = self.expression();
        self.require_plain_constant(&constant);
        constant
    }

    pub(super) fn require_plain_constant(&mut self, constant: &Expression) {
        use ExpressionKind::*;
        let unsigned = match constant.kind {
            Unary { operator: UnaryOperator::Plus | UnaryOperator::Minus, operand } => operand.kind,
            kind => kind,
        };
        if !matches!(unsigned, Integer(_) | Real(_) | Name(_) | String(_) | Error) {
            self.extension(Extension::ConstantExpression, constant.span);
        }
    }

    /// `factor {operator factor}`, with the operators that bind at least so tightly.
    fn operand(&mut self, loosest: Level) -> Expression<'a> {
        self.climb(Self::factor, loosest)
    }

    /// An expression whose first factor is read in another way.
    pub(super) fn operand_from(&mut self, factor: fn(&mut Self) -> Expression<'a>) -> Expression<'a> {
        self.climb(factor, Level::Relation)
    }

    #[inline(always)]
    fn climb(&mut self, factor: impl FnOnce(&mut Self) -> Expression<'a>, loosest: Level) -> Expression<'a> {
        let outer_height = std::mem::take(&mut self.height);
        let operand = self.nested(|parser| {
            let mut left = factor(parser);
            while let Some((_, level)) = binary(parser.kind())
                && level >= loosest
            {
                left = parser.chain(parser.boxed(left), level);
            }
            left
        });
        self.height = self.height.max(outer_height);
        operand
    }

    /// `… operator operand {operator operand}`, with the operators of one level.
    fn chain(&mut self, first: &'a Expression<'a>, level: Level) -> Expression<'a> {
        let start = self.operations.len();
        while let Some((operator, found)) = binary(self.kind())
            && found == level
        {
            let span = self.take();
            if self.is_standard() {
                self.require_standard_operator(operator, span, level, self.operations.len() > start);
            }
            let right = self.operand(level.tighter());
            self.operations.push(Operation { operator, span, right });
        }
        let rest = finish_list(self.arena, &mut self.operations, start);
        self.branch(ExpressionKind::Chain { first, rest }, first.span)
    }

    fn require_standard_operator(
        &mut self,
        operator: BinaryOperator,
        span: Span,
        level: Level,
        is_later: bool,
    ) {
        use BinaryOperator::*;
        if matches!(operator, ShiftLeft | ShiftRight | SymmetricDifference | Power) {
            let written = if matches!(operator, ShiftLeft) {
                "<<"
            } else if matches!(operator, ShiftRight) {
                ">>"
            } else {
                operator.spelling()
            };
            self.extension(Extension::Word(written), span);
        } else if level == Level::Relation && is_later {
            self.extension(Extension::ChainedRelation, span);
        } else if level != Level::Relation {
            self.require_no_sign();
        }
    }

    /// In the standard a sign only starts a sum.
    fn require_no_sign(&mut self) {
        if matches!(self.kind(), Plus | Minus) {
            self.extension(Extension::SignAfterOperator, self.span());
        }
    }

    /// The expression that starts at `first`, ends here, and has parts.
    #[inline(always)]
    pub(super) fn branch(&mut self, mut kind: ExpressionKind<'a>, first: Span) -> Expression<'a> {
        self.height += 1;
        if self.depth + self.height > MAX_NESTING {
            self.too_deep();
            kind = ExpressionKind::Error;
        }
        self.leaf(kind, first)
    }

    #[inline(always)]
    fn leaf(&self, kind: ExpressionKind<'a>, first: Span) -> Expression<'a> {
        let last = &self.scanner.previous;
        Expression { kind, span: first.to(last.span), switches: last.switches }
    }

    /// `(name | literal | "nil" | "string" | "(" expression ")") {selector} | set | prefix factor`
    #[inline(always)]
    fn factor(&mut self) -> Expression<'a> {
        let kind = match self.kind() {
            Name => ExpressionKind::Name(self.scanner.token.symbol),
            Literal => self.scanner.literal,
            _ => return self.other_factor(),
        };
        let first = self.take();
        let leaf = self.leaf(kind, first);
        if matches!(self.kind(), OpenBracket | OpenParen | Dot | Caret) { self.selectors(leaf) } else { leaf }
    }

    fn other_factor(&mut self) -> Expression<'a> {
        if self.at(Caret) {
            self.scanner.take_caret_as_string();
        }
        let first = self.span();
        let kind = match self.kind() {
            Plus => return self.prefixed(UnaryOperator::Plus),
            Minus => return self.prefixed(UnaryOperator::Minus),
            Not => return self.prefixed(UnaryOperator::Not),
            OpenBracket => return self.set(),
            OpenParen => {
                self.take();
                let inner = self.boxed_expression();
                self.close(first, &[CloseParen]);
                let enclosed = self.branch(ExpressionKind::Parenthesized(inner), first);
                return self.selectors(enclosed);
            }
            At => {
                self.take();
                let operand = self.designator();
                return self.branch(ExpressionKind::AddressOf(self.boxed(operand)), first);
            }
            Literal => self.scanner.literal,
            Nil => ExpressionKind::Nil,
            String => ExpressionKind::StringType,
            _ => {
                let span = self.missing(Wanted::Expression);
                return Expression {
                    kind: ExpressionKind::Error,
                    span,
                    switches: self.scanner.token.switches,
                };
            }
        };
        self.take();
        self.selectors(self.leaf(kind, first))
    }

    /// `("+" | "-" | "not") factor`, where a sign also covers powers, and products in the `iso` dialects.
    fn prefixed(&mut self, operator: UnaryOperator) -> Expression<'a> {
        let first = self.take();
        self.require_no_sign();
        let operand = self.operand(match operator {
            UnaryOperator::Not => Level::Factor,
            _ if self.scanner.dialect.is_iso() => Level::Product,
            _ => Level::Power,
        });
        self.branch(ExpressionKind::Unary { operator, operand: self.boxed(operand) }, first)
    }

    /// `"[" [element {"," element}] "]"`, where an element is `expression [".." expression]`
    fn set(&mut self) -> Expression<'a> {
        let opening = self.take();
        let element = |parser: &mut Self| Range {
            low: parser.expression(),
            high: if parser.eat(DotDot) { Some(parser.boxed_expression()) } else { None },
        };
        let elements = if self.at(CloseBracket) { &[] } else { self.list(Comma, element) };
        self.close(opening, &[Comma, CloseBracket]);
        self.branch(ExpressionKind::Set(elements), opening)
    }

    /// `… {"[" expression {"," expression} "]" | "." name | "^" | arguments}`
    fn selectors(&mut self, mut base: Expression<'a>) -> Expression<'a> {
        while matches!(self.kind(), OpenBracket | OpenParen | Dot | Caret) && self.takes_selector(&base) {
            let (selector, opening, whole) = (self.kind(), self.take(), self.boxed(base));
            let kind = match selector {
                OpenBracket => self.indexes(whole, opening),
                OpenParen => ExpressionKind::Call { callee: whole, arguments: self.arguments(opening) },
                Dot => ExpressionKind::Field { base: whole, field: self.name() },
                _ => ExpressionKind::Dereference(whole),
            };
            base = self.branch(kind, whole.span);
        }
        base
    }

    /// Whether the current selector can apply to an expression of this form.
    #[inline(always)]
    fn takes_selector(&mut self, base: &Expression) -> bool {
        use ExpressionKind::*;
        match base.kind {
            Name(_) => true,
            Field { .. } | Index { .. } | Dereference(_) => !(self.at(OpenParen) && self.is_standard()),
            StringType => self.at(OpenParen),
            String(_) if !self.at(OpenBracket) => false,
            String(_) | Call { .. } | Parenthesized(_) => {
                self.extension(Extension::SelectorAfterValue, self.span());
                true
            }
            _ => false,
        }
    }

    /// `… expression {"," expression} "]"`
    fn indexes(&mut self, mut base: &'a Expression<'a>, opening: Span) -> ExpressionKind<'a> {
        loop {
            let kind = ExpressionKind::Index { base, index: self.boxed_expression() };
            if !self.at(Comma) {
                self.close(opening, &[Comma, CloseBracket]);
                return kind;
            }
            let row = self.branch(kind, base.span);
            base = self.boxed(row);
            self.eat(Comma);
        }
    }

    /// `… [argument {"," argument}] ")"`, where an argument is `expression [":" expression [":" expression]]`
    fn arguments(&mut self, opening: Span) -> &'a [Argument<'a>] {
        if self.eat_extension(CloseParen, Extension::EmptyParentheses) {
            return &[];
        }
        let first = self.arguments.len();
        loop {
            let value = self.expression();
            let width = if self.eat(Colon) { Some(self.boxed_expression()) } else { None };
            let decimals = if self.eat(Colon) { Some(self.boxed_expression()) } else { None };
            self.arguments.push(Argument { value, width, decimals });
            if !self.eat(Comma) {
                self.close(opening, &[Comma, CloseParen]);
                return finish_list(self.arena, &mut self.arguments, first);
            }
        }
    }
}
