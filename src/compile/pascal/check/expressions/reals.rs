//! Real arithmetic. An operation has the precision of its more precise operand, and a literal the least that is exact.

use std::cmp::Ordering;

use crate::compile::pascal::check::Checker;
use crate::compile::pascal::tree::{BinaryOp, Compared, Conversion, Expr, ExprKind, RealOp, Relation};
use crate::compile::pascal::types::{Precision, TypeId};
use crate::source::Span;

/// The decimal digits that always survive a trip through a double.
const RELIABLE_DIGITS: usize = 15;

/// Where the short decimal that a double was read from lies, seen from the double. None if it was not short.
fn side_of_decimal(value: f64) -> Option<Ordering> {
    let (shortest, precise) = (format!("{:e}", value.abs()), format!("{:.24e}", value.abs()));
    let parts = |text: &str| {
        let (digits, exponent) = text.split_once('e')?;
        Some((exponent.parse::<i32>().ok()?, digits.replace('.', "").trim_end_matches('0').to_owned()))
    };
    let (shortest, precise) = (parts(&shortest)?, parts(&precise)?);
    let side = shortest.cmp(&precise);
    if shortest.1.len() > RELIABLE_DIGITS && side.is_ne() {
        return None;
    }
    Some(if value < 0.0 { side.reverse() } else { side })
}

impl<'a> Checker<'a, '_> {
    pub(super) fn real_literal(&self, value: f64, span: Span) -> Expr<'a> {
        // A decimal that a double holds exactly is a whole number, or ends well before the last bit.
        let may_be_exact = value.fract() == 0.0 || value.to_bits().trailing_zeros() >= 8;
        let ty = if self.is_standard() {
            TypeId::DOUBLE
        } else if f64::from(value as f32) == value {
            TypeId::SINGLE
        } else if may_be_exact && side_of_decimal(value) == Some(Ordering::Equal) {
            TypeId::DOUBLE
        } else {
            TypeId::EXTENDED
        };
        Expr::new(ExprKind::Real(value), ty, span)
    }

    /// The type of `sin` and its kin.
    pub(crate) fn widest_real(&self) -> TypeId {
        if self.is_standard() { TypeId::DOUBLE } else { TypeId::EXTENDED }
    }

    /// The value of a constant number.
    pub(crate) fn constant_real(&self, value: &Expr) -> Option<f64> {
        match value.kind {
            ExprKind::Real(real) => Some(real),
            _ if self.is_integer(value.ty) => self.constant_ordinal(value).map(|whole| whole as f64),
            _ => None,
        }
    }

    /// A number as a real that a type can hold.
    pub(crate) fn as_real(&self, value: Expr<'a>, target: TypeId) -> Expr<'a> {
        let at = value.span.start;
        match self.constant_real(&value) {
            Some(real) if target == TypeId::SINGLE => {
                Expr::new(ExprKind::Real((real as f32).into()), target, value.span)
            }
            Some(real) => Expr::new(ExprKind::Real(real), target, value.span),
            None if !self.is_real(value.ty) => self.conversion(Conversion::IntegerToReal, value, target, at),
            None if target == TypeId::SINGLE && value.ty != target => {
                self.conversion(Conversion::ToSingle, value, target, at)
            }
            None => value,
        }
    }

    /// A real variable's value as another real type, in a form that is no place.
    pub(super) fn copy_of_real(&self, value: Expr<'a>, target: TypeId) -> Expr<'a> {
        let one = Expr::new(ExprKind::Real(1.0), target, value.span);
        self.binary(BinaryOp::Real(RealOp::Multiply), [value, one], target, value.span.start)
    }

    /// The type in which two numbers meet as reals.
    fn common_real(&self, operands: &[Expr; 2]) -> TypeId {
        match operands.iter().filter_map(|operand| self.types().precision(operand.ty)).max() {
            Some(Precision::Single) => TypeId::SINGLE,
            Some(Precision::Extended) => TypeId::EXTENDED,
            Some(Precision::Double) | None => TypeId::DOUBLE,
        }
    }

    pub(super) fn real_operation(&mut self, op: RealOp, operands: [Expr<'a>; 2], at: Span) -> Expr<'a> {
        let ty = self.common_real(&operands);
        let operands = operands.map(|operand| self.as_real(operand, ty));
        if let [ExprKind::Real(left), ExprKind::Real(right)] = operands.map(|operand| operand.kind) {
            let result = match op {
                RealOp::Add => left + right,
                RealOp::Subtract => left - right,
                RealOp::Multiply => left * right,
                RealOp::Divide => left / right,
            };
            if result.is_finite() || !self.is_standard() {
                return self.as_real(
                    Expr::new(ExprKind::Real(result), ty, operands[0].span.to(operands[1].span)),
                    ty,
                );
            }
        }
        self.binary(BinaryOp::Real(op), operands, ty, at.start)
    }

    pub(super) fn real_comparison(
        &mut self,
        relation: Relation,
        operands: [Expr<'a>; 2],
        at: Span,
    ) -> Expr<'a> {
        if let [Some(left), Some(right)] = operands.map(|operand| self.constant_real(&operand))
            && let Some(order) = left.partial_cmp(&right)
        {
            return self.constant_comparison(relation, order, &operands);
        }
        let ty = self.common_real(&operands);
        let (relation, operands) =
            self.against_extended_literal(relation, operands).unwrap_or((relation, operands));
        let operands = operands.map(|operand| self.as_real(operand, ty));
        self.binary(BinaryOp::Compare(relation, Compared::Reals), operands, TypeId::BOOLEAN, at.start)
    }

    /// Free Pascal keeps `0.1` with more bits than a `real` has, so a `real` that was given 0.1 is greater than it.
    /// This gives the comparison of doubles that has the same outcome.
    fn against_extended_literal(
        &self,
        relation: Relation,
        mut operands: [Expr<'a>; 2],
    ) -> Option<(Relation, [Expr<'a>; 2])> {
        let side =
            operands.iter().position(|operand| operand.ty == TypeId::EXTENDED && operand.is_constant())?;
        if operands[1 - side].ty != TypeId::DOUBLE {
            return None;
        }
        let literal_from_double = side_of_decimal(self.constant_real(&operands[side])?)?;
        let left_from_right = if side == 0 { literal_from_double } else { literal_from_double.reverse() };
        let relation = match (relation, left_from_right) {
            (_, Ordering::Equal) => relation,
            (Relation::Equal | Relation::NotEqual, _) => {
                // No double equals it, and none that a program holds equals infinity.
                operands[side].kind = ExprKind::Real(f64::INFINITY);
                relation
            }
            (Relation::Less | Relation::LessOrEqual, Ordering::Less) => Relation::LessOrEqual,
            (Relation::Less | Relation::LessOrEqual, Ordering::Greater) => Relation::Less,
            (Relation::Greater | Relation::GreaterOrEqual, Ordering::Less) => Relation::Greater,
            (Relation::Greater | Relation::GreaterOrEqual, Ordering::Greater) => Relation::GreaterOrEqual,
        };
        Some((relation, operands))
    }
}
