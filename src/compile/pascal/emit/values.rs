//! Expressions whose value is one integer or real on the stack.

use super::arithmetic::{integer_comparison, real_comparison};
use super::interval::Interval;
use super::places::Intent;
use super::storage::Class;
use super::{Generator, point};
use crate::compile::parts::Jumps;
use crate::compile::pascal::tree::{BinaryOp, Compared, Conversion, Expr, ExprKind, Relation, UnaryOp};
use crate::compile::pascal::types::FieldId;
use crate::pcode::Op;

impl<'a> Generator<'a> {
    /// Pushes a scalar, or borrows the pointer of a long string or a dynamic array.
    pub(super) fn value(&mut self, expression: &Expr<'a>) -> Interval {
        let interval = self.value_or_jumps(expression);
        self.booleans.materialise(&mut self.code);
        interval
    }

    pub(super) fn values(&mut self, expressions: &[Expr<'a>]) {
        for expression in expressions {
            self.value(expression);
        }
    }

    /// Goes on unless a boolean is `outcome`, and gives the jumps that are taken then.
    pub(super) fn jump_if(&mut self, condition: &Expr<'a>, outcome: bool) -> Jumps {
        let mark = self.temporaries.mark();
        self.value_or_jumps(condition);
        self.temporaries.take_back(mark);
        self.booleans.jump_if(&mut self.code, outcome, point(condition.span.start))
    }

    /// As [`Self::value`], but a boolean may be left to `booleans`. It follows left operands without recursion.
    fn value_or_jumps(&mut self, expression: &Expr<'a>) -> Interval {
        let (outer, mut first) = (self.spine.len(), expression);
        while let Some(operand) = self.stacked_operand(first) {
            self.spine.push(*first);
            first = operand;
        }
        if self.spine.len() > outer {
            self.call_before_reading(first);
        }
        let mut interval = self.leaf(first);
        while self.spine.len() > outer
            && let Some(operator) = self.spine.pop()
        {
            interval = self.operator(&operator, interval);
        }
        interval
    }

    /// The operand that an operator takes from the stack, before it emits anything itself.
    #[inline]
    fn stacked_operand(&self, expression: &Expr<'a>) -> Option<&'a Expr<'a>> {
        let operand = match expression.kind {
            ExprKind::Binary { op, operands: [left, _], .. } => match op {
                BinaryOp::Compare(_, Compared::Strings) => return None,
                BinaryOp::Compare(_, Compared::Sets) if Class::of(self.types, left.ty) != Class::Int => {
                    return None;
                }
                // Only a chain of relations is worth the temporary that this takes.
                BinaryOp::In if !matches!(left.kind, ExprKind::Binary { .. }) => return None,
                _ => left,
            },
            ExprKind::Unary { operand, .. } => operand,
            ExprKind::Convert { conversion, operand, .. } => match conversion {
                Conversion::Check | Conversion::Wrap | Conversion::IntegerToReal | Conversion::ToSingle => {
                    operand
                }
                Conversion::Retype | Conversion::Set { .. }
                    if Class::of(self.types, operand.ty) == Class::of(self.types, expression.ty) =>
                {
                    operand
                }
                _ => return None,
            },
            _ => return None,
        };
        Some(operand)
    }

    fn leaf(&mut self, expression: &Expr<'a>) -> Interval {
        let at = expression.span.start;
        match expression.kind {
            ExprKind::Ordinal(value) => {
                self.push(value, at);
                return Interval::exactly(value);
            }
            ExprKind::Real(value) => self.push_real(value, at),
            ExprKind::Variable(_) => self.load(expression),
            ExprKind::Current => {
                if let Some(target) = self.updated {
                    self.load(&target);
                }
            }
            ExprKind::Constant(constant) if self.push_constant(constant, at) => {}
            _ if Class::of(self.types, expression.ty) == Class::Counted => self.load(expression),
            ExprKind::Binary { op, at, operands: [left, right] } => {
                match op {
                    BinaryOp::Compare(relation, Compared::Strings) => {
                        self.compare_strings(relation, [left, right], at)
                    }
                    BinaryOp::Compare(relation, _) => self.compare_large_sets(relation, [left, right], at),
                    _ => self.membership(left, right, at),
                }
                return Interval::BOOLEAN;
            }
            ExprKind::Convert { conversion: Conversion::Set { checked }, at, operand } => {
                self.narrow_large_set(operand, expression.ty, checked, at);
            }
            ExprKind::Set { checked, members } => self.small_set(members, checked, at),
            // Another variant may have left a wider value in the cell.
            ExprKind::Field { field, .. } if self.is_in_untagged_variant(field) => {
                self.load(expression);
                return self.wrap(Interval::ANY, expression.ty, at);
            }
            ExprKind::Call(call) => self.call(call, None),
            ExprKind::Intrinsic(call) => return self.intrinsic(call, expression.ty),
            _ => self.load(expression),
        }
        Interval::of_type(self.types, expression.ty)
    }

    fn is_in_untagged_variant(&self, field: FieldId) -> bool {
        let part = self.types[field].variant.map(|variant| self.types[variant].part);
        !self.program.is_standard && part.is_some_and(|part| self.types[part].tag.is_none())
    }

    fn load(&mut self, expression: &Expr<'a>) {
        let place = self.place(expression, Intent::Read);
        self.load_from(place, expression.ty, expression.span.start);
    }

    /// Finishes an operator whose first operand has been emitted.
    fn operator(&mut self, expression: &Expr<'a>, first: Interval) -> Interval {
        let ty = expression.ty;
        let takes_jumps = matches!(
            expression.kind,
            ExprKind::Binary { op: BinaryOp::AndThen | BinaryOp::OrElse, .. }
                | ExprKind::Unary { op: UnaryOp::Not, .. }
        );
        if !takes_jumps {
            self.booleans.materialise(&mut self.code);
        }
        match expression.kind {
            ExprKind::Binary { op, at, operands } => self.binary(op, operands, first, expression, at),
            ExprKind::Unary { op, at, .. } => self.unary_operation(op, first, ty, at),
            ExprKind::Convert { conversion, at, operand } => match conversion {
                Conversion::Check => self.check_range(first, operand.ty, ty, at),
                Conversion::Wrap => self.wrap(first, ty, at),
                Conversion::IntegerToReal => {
                    let may_be_huge = self.is_qword(operand.ty) && !first.is_natural();
                    self.op(if may_be_huge { Op::UnsignedToReal } else { Op::ToReal }, at);
                    self.round_to(ty, at);
                    Interval::ANY
                }
                Conversion::ToSingle => {
                    self.op(Op::ToSingle, at);
                    Interval::ANY
                }
                Conversion::Set { checked: true } => {
                    self.check_small_set(operand.ty, ty, at);
                    Interval::ANY
                }
                _ => first,
            },
            _ => unreachable!("only operators have a stacked operand"),
        }
    }

    fn binary(
        &mut self,
        op: BinaryOp,
        operands: &[Expr<'a>; 2],
        left: Interval,
        whole: &Expr<'a>,
        at: u32,
    ) -> Interval {
        let right = &operands[1];
        match op {
            BinaryOp::Integer(op, arithmetic) => {
                let right = self.value(right);
                return self.integer_operation(op, arithmetic, [left, right], at);
            }
            BinaryOp::Real(op) => {
                self.value(right);
                self.real_operation(op, whole.ty, at);
                return Interval::ANY;
            }
            BinaryOp::Union | BinaryOp::Intersection | BinaryOp::Difference => {
                self.value(right);
                self.combine_small_sets(op, at);
                return Interval::ANY;
            }
            BinaryOp::AndThen | BinaryOp::OrElse => {
                let decisive = op == BinaryOp::OrElse;
                self.booleans.open_short_circuit(&mut self.code, decisive, point(at));
                let right = self.value_or_jumps(right);
                self.booleans.close_short_circuit(&mut self.code, decisive, point(at));
                return right.union(Interval::BOOLEAN);
            }
            BinaryOp::Compare(relation, Compared::Unsigned) => self.compare_unsigned(relation, right, at),
            BinaryOp::Compare(relation, Compared::Sets) => self.compare_small_sets(relation, right, at),
            BinaryOp::Compare(relation, compared) => {
                self.value(right);
                let are_reals = compared == Compared::Reals;
                self.op(if are_reals { real_comparison(relation) } else { integer_comparison(relation) }, at);
            }
            BinaryOp::In => {
                let element = self.pop_to_temporary(operands[0].ty, operands[0].span);
                self.membership(&element, right, at);
            }
        }
        Interval::BOOLEAN
    }

    /// Compares the top with another `qword`.
    pub(super) fn compare_unsigned(&mut self, relation: Relation, right: &Expr<'a>, at: u32) {
        // Inverting both operands reverses their order.
        let inverts = matches!(relation, Relation::Greater | Relation::LessOrEqual);
        if inverts {
            self.op(Op::BitNot, at);
        }
        self.value(right);
        if inverts {
            self.op(Op::BitNot, at);
        }
        match relation {
            Relation::Equal | Relation::NotEqual => self.op(integer_comparison(relation), at),
            Relation::Less | Relation::Greater => self.op(Op::LtUnsigned, at),
            Relation::LessOrEqual | Relation::GreaterOrEqual => {
                self.op(Op::LtUnsigned, at);
                self.booleans.negate(point(at));
            }
        }
    }
}
