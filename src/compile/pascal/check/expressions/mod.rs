//! Expressions: literals, and the way to each other kind.

mod arguments;
mod calls;
mod compatibility;
mod conversions;
mod designators;
mod integers;
mod operand_errors;
mod operators;
mod overloads;
mod places;
mod reals;
mod sets;

pub(super) use designators::{Meaning, Role};

use super::{Checker, erroneous};
use crate::compile::pascal::tree::{BinaryOp, Constant, Conversion, Expr, ExprKind, SetMember, UnaryOp};
use crate::compile::pascal::types::{OrdinalClass, TypeId, TypeKind};
use crate::messages::compile::{CompileError, Help};
use crate::messages::pascal::rules::{RuleError, RuleHelp};
use crate::source::{Mistake, Span};
use crate::syntax::pascal::ast::{self, ExpressionKind, MAX_NESTING};

/// The deepest typed expression. Conversions make it deeper than its source.
const MAX_DEPTH: usize = 2 * MAX_NESTING + 16;

/// The deepest operand that may appear twice in the tree. Otherwise nesting could double its size at each level.
pub(super) const MAX_REPEATED_DEPTH: u16 = 3;

impl<'a> Checker<'a, '_> {
    /// The value of an expression. A function that takes no arguments is called.
    pub(super) fn expression(&mut self, source: &'a ast::Expression<'a>) -> Expr<'a> {
        let value = self.uncalled_expression(source);
        match *self.types().kind(value.ty) {
            TypeKind::Procedure(signature)
                if self.types()[signature].parameters.is_empty()
                    && self.types()[signature].result != TypeId::NOTHING
                    && value.is_place()
                    && !matches!(source.kind, ExpressionKind::AddressOf(_)) =>
            {
                self.call_of_value(value, signature, &[], source.span)
            }
            _ => value,
        }
    }

    /// The same, but a procedural variable stays what it is.
    pub(super) fn uncalled_expression(&mut self, source: &'a ast::Expression<'a>) -> Expr<'a> {
        let span = source.span;
        let value = match source.kind {
            ExpressionKind::Integer(value) => return self.integer_constant(value.into(), span),
            ExpressionKind::Unsigned(value) => return self.integer_constant(value.into(), span),
            ExpressionKind::Real(value) => return self.real_literal(value, span),
            ExpressionKind::String(&[code]) => {
                return Expr::new(ExprKind::Ordinal(code.into()), TypeId::CHAR, span);
            }
            ExpressionKind::String(text) => return self.string_constant(text, span),
            ExpressionKind::Nil => return self.constant(Constant::Nil, TypeId::POINTER, span),
            ExpressionKind::Error => return erroneous(span),
            ExpressionKind::List(_) | ExpressionKind::Record(_) => {
                return self.error(span, RuleError::MisplacedList);
            }
            ExpressionKind::AddressOf(operand) => self.address_of(operand, None, span),
            ExpressionKind::Unary { operator, operand } => self.unary_expression(operator, operand, span),
            ExpressionKind::Chain { first, rest } => self.chain(first, rest),
            ExpressionKind::Parenthesized(inner) => self.uncalled_expression(inner),
            ExpressionKind::Set(items) => {
                let members = self.list_members(items);
                self.set_constructor(&members, span)
            }
            ExpressionKind::StringType
            | ExpressionKind::Name(_)
            | ExpressionKind::Field { .. }
            | ExpressionKind::Index { .. }
            | ExpressionKind::Dereference(_)
            | ExpressionKind::Call { .. } => self.designated_value(source, Role::Value),
        };
        self.within_depth(Expr { span, ..value })
    }

    #[inline]
    fn within_depth(&mut self, value: Expr<'a>) -> Expr<'a> {
        if usize::from(value.depth) <= MAX_DEPTH {
            return value;
        }
        self.report(Mistake::new(value.span, CompileError::NestingTooDeep(MAX_NESTING)));
        erroneous(value.span)
    }

    /// An expression that is read in the light of the type that it should have: `[a, b]` may then be an array, and a
    /// routine's name its value. It is not converted yet.
    pub(super) fn expression_for(&mut self, source: &'a ast::Expression<'a>, expected: TypeId) -> Expr<'a> {
        match (self.types().kind(expected), &source.kind) {
            (TypeKind::Procedure(_), _) => self.routine_value(source, expected),
            (
                &TypeKind::DynamicArray { element } | &TypeKind::OpenArray { element },
                &ExpressionKind::Set(items),
            ) => {
                let member = |item: &'a ast::Range<'a>| SetMember {
                    first: self.expression_for(&item.low, element),
                    last: item.high.map(|high| self.expression(high)),
                };
                let members: Vec<_> = items.iter().map(member).collect();
                self.array_constructor(&members, expected, source.span)
            }
            _ => self.expression(source),
        }
    }

    pub(super) fn condition(&mut self, source: &'a ast::Expression<'a>) -> Expr<'a> {
        self.switches = source.switches;
        let value = self.expression(source);
        if self.class(value.ty) != Some(OrdinalClass::Boolean) && value.ty != TypeId::ERROR {
            let message = CompileError::ConditionType {
                needed: self.described(TypeId::BOOLEAN),
                found: self.type_of(&value),
            };
            let help = match source.kind {
                ExpressionKind::Chain { rest, .. } if rest.iter().any(operators::is_logical) => {
                    Some(Help::PascalRule(RuleHelp::CompareEach))
                }
                _ if self.is_integer(value.ty) => Some(Help::CompareWithZero("<>")),
                _ => None,
            };
            self.report(Mistake::new(source.span, message).help(help));
        }
        value
    }

    pub(super) fn constant(&self, constant: Constant<'a>, ty: TypeId, span: Span) -> Expr<'a> {
        Expr::new(ExprKind::Constant(self.arena.alloc(constant)), ty, span)
    }

    pub(super) fn string_constant(&self, text: &'a [u8], span: Span) -> Expr<'a> {
        self.constant(Constant::String(text), TypeId::STRING_CONSTANT, span)
    }

    /// The number that an ordinal constant stands for.
    #[inline]
    pub(super) fn constant_ordinal(&self, value: &Expr) -> Option<i128> {
        let ExprKind::Ordinal(cell) = value.kind else { return None };
        Some(self.types().ordinal(value.ty)?.value_of(cell))
    }

    /// The bytes of a constant string or character.
    pub(super) fn constant_text(&self, value: &Expr<'a>) -> Option<&'a [u8]> {
        match value.kind {
            ExprKind::Constant(Constant::String(text)) => Some(text),
            ExprKind::Ordinal(code) if self.class(value.ty) == Some(OrdinalClass::Char) => {
                Some(self.arena.alloc_slice_copy(&[code as u8]))
            }
            _ => None,
        }
    }

    pub(super) fn unary(&self, op: UnaryOp, operand: Expr<'a>, ty: TypeId, at: Span) -> Expr<'a> {
        let kind = ExprKind::Unary { op, at: at.start, operand: self.arena.alloc(operand) };
        Expr::new(kind, ty, Span { start: at.start, end: operand.span.end })
    }

    #[inline]
    pub(super) fn binary(&self, op: BinaryOp, operands: [Expr<'a>; 2], ty: TypeId, at: u32) -> Expr<'a> {
        let kind = ExprKind::Binary { op, at, operands: self.arena.alloc(operands) };
        Expr::new(kind, ty, operands[0].span.to(operands[1].span))
    }

    #[inline]
    pub(super) fn conversion(
        &self,
        conversion: Conversion,
        operand: Expr<'a>,
        ty: TypeId,
        at: u32,
    ) -> Expr<'a> {
        Expr::new(ExprKind::Convert { conversion, at, operand: self.arena.alloc(operand) }, ty, operand.span)
    }

    /// The same cells as another type.
    pub(super) fn retyped(&self, value: Expr<'a>, ty: TypeId) -> Expr<'a> {
        if value.ty == ty || value.is_constant() {
            return Expr { ty, ..value };
        }
        self.conversion(Conversion::Retype, value, ty, value.span.start)
    }
}
