//! Chooses what an operator means from the types of its operands.

use std::cmp::Ordering;

use crate::compile::pascal::check::{Checker, erroneous};
use crate::compile::pascal::tree::{
    BinaryOp, Compared, Expr, ExprKind, IntegerOp, RealOp, Relation, UnaryOp,
};
use crate::compile::pascal::types::{OrdinalClass, TypeId, TypeKind};
use crate::messages::pascal::rules::Needs;
use crate::source::Span;
use crate::syntax::pascal::Switches;
use crate::syntax::pascal::ast::{self, BinaryOperator, UnaryOperator};

pub(super) fn is_logical(operation: &ast::Operation) -> bool {
    matches!(operation.operator, BinaryOperator::And | BinaryOperator::Or | BinaryOperator::Xor)
}

fn relation_of(operator: BinaryOperator) -> Option<Relation> {
    Some(match operator {
        BinaryOperator::Equal => Relation::Equal,
        BinaryOperator::NotEqual => Relation::NotEqual,
        BinaryOperator::Less => Relation::Less,
        BinaryOperator::LessOrEqual => Relation::LessOrEqual,
        BinaryOperator::Greater => Relation::Greater,
        BinaryOperator::GreaterOrEqual => Relation::GreaterOrEqual,
        _ => return None,
    })
}

fn is_comparison(operation: &ast::Operation) -> bool {
    operation.operator == BinaryOperator::In || relation_of(operation.operator).is_some()
}

impl<'a> Checker<'a, '_> {
    pub(super) fn unary_expression(
        &mut self,
        operator: UnaryOperator,
        operand: &'a ast::Expression<'a>,
        span: Span,
    ) -> Expr<'a> {
        let value = self.expression(operand);
        let at = Span { end: span.start + operator.spelling().len() as u32, ..span };
        match (operator, self.kind(value.ty), value.kind) {
            (UnaryOperator::Not, TypeKind::Ordinal(ordinal), kind) => match (ordinal.class, kind) {
                (OrdinalClass::Boolean, ExprKind::Ordinal(cell)) => {
                    Expr::new(ExprKind::Ordinal(cell ^ 1), TypeId::BOOLEAN, span)
                }
                (OrdinalClass::Boolean, _) => self.unary(UnaryOp::Not, value, TypeId::BOOLEAN, at),
                (OrdinalClass::Integer, _) if !self.is_standard() => {
                    self.inverted_integer(value, ordinal, at)
                }
                _ => self.needs(at, Needs::Boolean, &value),
            },
            (UnaryOperator::Not, ..) => self.needs(at, Needs::Boolean, &value),
            _ if !self.is_number(value.ty) => self.needs(at, Needs::Number, &value),
            (UnaryOperator::Plus, ..) => value,
            (UnaryOperator::Minus, _, ExprKind::Real(real)) => {
                Expr::new(ExprKind::Real(-real), value.ty, span)
            }
            (UnaryOperator::Minus, TypeKind::Real(_), _) => {
                self.unary(UnaryOp::NegateReal, value, value.ty, at)
            }
            (UnaryOperator::Minus, ..) => self.negated_integer(value, at),
        }
    }

    pub(super) fn chain(
        &mut self,
        first: &'a ast::Expression<'a>,
        mut rest: &'a [ast::Operation<'a>],
    ) -> Expr<'a> {
        if rest.len() > 1 && is_comparison(&rest[0]) && !self.chained_comparisons_fit(first, rest) {
            return erroneous(first.span);
        }
        // Where `@` makes a procedure value, a procedural variable is compared and not called.
        let keeps_routines = !self.dialect.has_bare_routine_values && rest.first().is_some_and(is_comparison);
        let operand = |this: &mut Self, source| {
            if keeps_routines { this.uncalled_expression(source) } else { this.expression(source) }
        };
        let mut left = operand(self, first);
        while let [operation, later @ ..] = rest {
            let joins_arrays = operation.operator == BinaryOperator::Add && self.is_dynamic_array(left.ty);
            let right = if joins_arrays {
                self.expression_for(&operation.right, left.ty)
            } else {
                operand(self, &operation.right)
            };
            (left, rest) = if operation.operator == BinaryOperator::Add
                && self.can_join(left.ty)
                && self.can_join(right.ty)
            {
                self.concatenation_chain(vec![left, right], later)
            } else {
                let result = self.operation(operation.operator, [left, right], operation.span);
                (self.within_depth(result), later)
            };
        }
        left
    }

    fn can_join(&self, ty: TypeId) -> bool {
        !self.is_integer(ty) && !self.is_standard() && self.is_text(ty)
    }

    /// Takes all the strings that follow with `+`, and gives the operations that are left.
    fn concatenation_chain(
        &mut self,
        mut parts: Vec<Expr<'a>>,
        mut rest: &'a [ast::Operation<'a>],
    ) -> (Expr<'a>, &'a [ast::Operation<'a>]) {
        while let [operation @ ast::Operation { operator: BinaryOperator::Add, .. }, later @ ..] = rest {
            let right = self.expression(&operation.right);
            rest = later;
            if !self.can_join(right.ty) {
                let left = self.concatenation(&parts);
                return (self.operation(operation.operator, [left, right], operation.span), rest);
            }
            parts.push(right);
        }
        (self.concatenation(&parts), rest)
    }

    pub(crate) fn concatenation(&mut self, parts: &[Expr<'a>]) -> Expr<'a> {
        let span = parts[0].span.to(parts[parts.len() - 1].span);
        let texts: Option<Vec<_>> = parts.iter().map(|part| self.constant_text(part)).collect();
        let too_long = texts.iter().flatten().map(|text| text.len()).sum::<usize>() > 1 << 16;
        if let (Some(texts), false) = (texts, too_long) {
            return self.string_constant(self.arena.alloc_slice_copy(&texts.concat()), span);
        }
        let is_long = parts.iter().any(|part| match part.ty {
            TypeId::STRING_CONSTANT => self.switches.has(Switches::LONG_STRINGS),
            _ => self.as_string(*part).ty == TypeId::LONG_STRING,
        });
        let parts = &*self.arena.alloc_slice_fill_iter(parts.iter().map(|&part| self.as_string(part)));
        let ty = if is_long || too_long { TypeId::LONG_STRING } else { TypeId::SHORT_STRING };
        Expr::new(ExprKind::Concatenation(self.arena.alloc(parts)), ty, span)
    }

    pub(crate) fn operation(
        &mut self,
        operator: BinaryOperator,
        operands: [Expr<'a>; 2],
        at: Span,
    ) -> Expr<'a> {
        if operands.iter().any(|operand| operand.ty == TypeId::ERROR) {
            return erroneous(operands[0].span.to(operands[1].span));
        }
        let result = match relation_of(operator) {
            Some(relation) => self.comparison(relation, operands, at),
            None => self.calculation(operator, operands, at),
        };
        result.unwrap_or_else(|| self.bad_operands(operator, operands, at))
    }

    fn calculation(
        &mut self,
        operator: BinaryOperator,
        operands: [Expr<'a>; 2],
        at: Span,
    ) -> Option<Expr<'a>> {
        use BinaryOperator::*;
        let [left, right] = operands.map(|operand| operand.ty);
        let integer_op = match operator {
            Add => Some(IntegerOp::Add),
            Subtract => Some(IntegerOp::Subtract),
            Multiply => Some(IntegerOp::Multiply),
            Div => Some(IntegerOp::Divide),
            Mod if self.dialect.is_iso() => Some(IntegerOp::Modulo),
            Mod => Some(IntegerOp::Remainder),
            _ if self.is_standard() => None,
            And => Some(IntegerOp::And),
            Or => Some(IntegerOp::Or),
            Xor => Some(IntegerOp::Xor),
            ShiftLeft => Some(IntegerOp::ShiftLeft),
            ShiftRight => Some(IntegerOp::ShiftRight),
            _ => None,
        };
        if let (Some(op), true) = (integer_op, self.is_integer(left) && self.is_integer(right)) {
            return Some(self.integer_operation(op, operands, at));
        }
        let are_numbers = self.is_number(left) && self.is_number(right);
        let are_booleans = [left, right].iter().all(|&ty| self.class(ty) == Some(OrdinalClass::Boolean));
        let are_sets = self.sets_are_compatible(left, right);
        Some(match operator {
            Add if are_numbers => self.real_operation(RealOp::Add, operands, at),
            Subtract if are_numbers => self.real_operation(RealOp::Subtract, operands, at),
            Multiply if are_numbers => self.real_operation(RealOp::Multiply, operands, at),
            Divide if are_numbers => self.real_operation(RealOp::Divide, operands, at),
            Power if are_numbers => self.power(operands, at),
            And if are_booleans => self.logical(IntegerOp::And, operands, at),
            Or if are_booleans => self.logical(IntegerOp::Or, operands, at),
            Xor if are_booleans => self.logical(IntegerOp::Xor, operands, at),
            Add if are_sets => self.set_operation(BinaryOp::Union, operands, at),
            Subtract if are_sets => self.set_operation(BinaryOp::Difference, operands, at),
            Multiply if are_sets => self.set_operation(BinaryOp::Intersection, operands, at),
            SymmetricDifference if are_sets => self.symmetric_difference(operands, at),
            Add if self.can_join(left) && self.can_join(right) => self.concatenation(&operands),
            Add if self.is_dynamic_array(left) && self.are_equal(left, right) => {
                self.joined_arrays(&operands.map(|operand| self.retyped(operand, left)))
            }
            In => match self.kind(right) {
                TypeKind::Set { element, .. }
                    if self.class(left).is_some()
                        && (element == TypeId::ERROR || self.class(left) == self.class(element)) =>
                {
                    self.membership(operands, at)
                }
                _ => return None,
            },
            _ => return None,
        })
    }

    fn logical(&mut self, op: IntegerOp, operands: [Expr<'a>; 2], at: Span) -> Expr<'a> {
        let stops_early = !self.switches.has(Switches::COMPLETE_BOOLEANS);
        let known = match (op, operands.map(|operand| operand.kind)) {
            (IntegerOp::And, [ExprKind::Ordinal(left), ExprKind::Ordinal(right)]) => left & right,
            (IntegerOp::Or, [ExprKind::Ordinal(left), ExprKind::Ordinal(right)]) => left | right,
            (_, [ExprKind::Ordinal(left), ExprKind::Ordinal(right)]) => left ^ right,
            (IntegerOp::And, _) if stops_early => {
                return self.binary(BinaryOp::AndThen, operands, TypeId::BOOLEAN, at.start);
            }
            (IntegerOp::Or, _) if stops_early => {
                return self.binary(BinaryOp::OrElse, operands, TypeId::BOOLEAN, at.start);
            }
            _ => return self.integer_node(op, operands, TypeId::BOOLEAN, at),
        };
        Expr::new(ExprKind::Ordinal(known), TypeId::BOOLEAN, operands[0].span.to(operands[1].span))
    }

    pub(crate) fn comparison(
        &mut self,
        relation: Relation,
        mut operands: [Expr<'a>; 2],
        at: Span,
    ) -> Option<Expr<'a>> {
        use TypeKind::*;
        let [left, right] = operands;
        let is_equality = matches!(relation, Relation::Equal | Relation::NotEqual);
        let compared = match (self.kind(left.ty), self.kind(right.ty)) {
            (Ordinal(first), Ordinal(second)) if first.class == second.class => {
                if let (Some(first), Some(second)) =
                    (self.constant_ordinal(&left), self.constant_ordinal(&right))
                {
                    return Some(self.constant_comparison(relation, first.cmp(&second), &operands));
                }
                let ty = self.comparison_type(&first, &second);
                if first.is_qword() || second.is_qword() {
                    operands = operands.map(|operand| self.narrow(operand, ty, at.start));
                }
                if ty == TypeId::QWORD { Compared::Unsigned } else { Compared::Signed }
            }
            _ if self.is_number(left.ty) && self.is_number(right.ty) => {
                return Some(self.real_comparison(relation, operands, at));
            }
            (Set { .. }, Set { .. }) => {
                let is_allowed = !matches!(relation, Relation::Less | Relation::Greater)
                    && self.sets_are_compatible(left.ty, right.ty);
                return if is_allowed { Some(self.set_comparison(relation, operands, at)) } else { None };
            }
            _ if self.is_text(left.ty) && self.is_text(right.ty) => {
                if self.is_standard() && self.standard_length(&left) != self.standard_length(&right) {
                    return None;
                }
                if let (Some(first), Some(second)) = (self.constant_text(&left), self.constant_text(&right)) {
                    return Some(self.constant_comparison(relation, first.cmp(second), &operands));
                }
                operands = operands.map(|operand| self.as_string(operand));
                Compared::Strings
            }
            (Procedure(_), _) | (_, Procedure(_)) if self.is_standard() => return None,
            (Pointer { .. } | UntypedPointer | Procedure(_) | DynamicArray { .. }, _) if is_equality => {
                self.fit(&right, left.ty).or(self.fit(&left, right.ty))?;
                Compared::Signed
            }
            _ => return None,
        };
        Some(self.binary(BinaryOp::Compare(relation, compared), operands, TypeId::BOOLEAN, at.start))
    }

    pub(super) fn constant_comparison(
        &self,
        relation: Relation,
        order: Ordering,
        operands: &[Expr; 2],
    ) -> Expr<'a> {
        let holds = match relation {
            Relation::Equal => order.is_eq(),
            Relation::NotEqual => order.is_ne(),
            Relation::Less => order.is_lt(),
            Relation::LessOrEqual => order.is_le(),
            Relation::Greater => order.is_gt(),
            Relation::GreaterOrEqual => order.is_ge(),
        };
        Expr::new(ExprKind::Ordinal(holds.into()), TypeId::BOOLEAN, operands[0].span.to(operands[1].span))
    }
}
