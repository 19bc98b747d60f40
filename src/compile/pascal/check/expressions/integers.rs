//! Integer arithmetic, with the types that Free Pascal gives its results on a 64-bit processor.
//!
//! Operands are widened to 64 bits: to `qword` if one is that, or if both are unsigned and the operator is `+` or `*`,
//! and otherwise to `int64`. Bit operations stay as narrow as their operands allow, and shifts have at least 32 bits.

use crate::compile::pascal::check::{Checker, erroneous};
use crate::compile::pascal::tree::{Arithmetic, BinaryOp, Expr, ExprKind, IntegerOp, UnaryOp};
use crate::compile::pascal::types::{Ordinal, TypeId};
use crate::messages::pascal::rules::RuleError;
use crate::source::Span;

/// In the order in which a constant tries them.
const WIDTHS: [(TypeId, u8, bool); 8] = [
    (TypeId::SHORTINT, 1, true),
    (TypeId::BYTE, 1, false),
    (TypeId::SMALLINT, 2, true),
    (TypeId::WORD, 2, false),
    (TypeId::LONGINT, 4, true),
    (TypeId::LONGWORD, 4, false),
    (TypeId::INT64, 8, true),
    (TypeId::QWORD, 8, false),
];

/// The first of the predeclared integer types that holds a range.
#[inline]
pub(super) fn narrowest_type(low: i128, high: i128) -> Option<TypeId> {
    let holds = |&(_, bytes, signed): &(TypeId, u8, bool)| {
        let (first, last) = Ordinal::range_of_width(bytes, signed);
        first <= low && high <= last
    };
    WIDTHS.iter().copied().find(holds).map(|width| width.0)
}

fn type_of_width(bytes: u8, signed: bool) -> TypeId {
    WIDTHS
        .into_iter()
        .find(|width| (width.1, width.2) == (bytes, signed))
        .map_or(TypeId::INT64, |width| width.0)
}

fn is_int64(ordinal: &Ordinal) -> bool {
    ordinal.bytes == 8 && ordinal.signed
}

/// The exact result, or none if it cannot be had.
fn fold(op: IntegerOp, left: i128, right: i128, is_unsigned: bool) -> Option<i128> {
    let in_64_bits = |bits: u64| if is_unsigned { i128::from(bits) } else { i128::from(bits as i64) };
    Some(match op {
        IntegerOp::Add => left + right,
        IntegerOp::Subtract => left - right,
        IntegerOp::Multiply => left.checked_mul(right)?,
        IntegerOp::Divide => left.checked_div(right)?,
        IntegerOp::Remainder => left.checked_rem(right)?,
        IntegerOp::Modulo if right > 0 => left.rem_euclid(right),
        IntegerOp::Modulo => return None,
        IntegerOp::And => left & right,
        IntegerOp::Or => left | right,
        IntegerOp::Xor => left ^ right,
        IntegerOp::ShiftLeft => in_64_bits((left as u64).wrapping_shl(right as u32)),
        IntegerOp::ShiftRight => in_64_bits((left as u64).wrapping_shr(right as u32)),
    })
}

impl<'a> Checker<'a, '_> {
    /// A constant of the narrowest type that holds it.
    #[inline]
    pub(crate) fn integer_constant(&mut self, value: i128, span: Span) -> Expr<'a> {
        let narrowest = match value {
            0..=0x7f => Some(TypeId::SHORTINT),
            0x100..=0x7fff => Some(TypeId::SMALLINT),
            _ => narrowest_type(value, value),
        };
        let ty = match narrowest {
            Some(ty) if !self.is_standard() => ty,
            Some(ty) if ty != TypeId::QWORD => TypeId::INT64,
            None if !self.checks_overflow() => return self.integer_constant((value as i64).into(), span),
            _ => return self.error(span, RuleError::ConstantOverflow),
        };
        Expr::new(ExprKind::Ordinal(value as i64), ty, span)
    }

    pub(crate) fn integer_operation(&mut self, op: IntegerOp, operands: [Expr<'a>; 2], at: Span) -> Expr<'a> {
        let [Some(left), Some(right)] = operands.map(|operand| self.ordinal(operand.ty)) else {
            return erroneous(at);
        };
        let constants = operands.map(|operand| self.constant_ordinal(&operand));
        let divides = matches!(op, IntegerOp::Divide | IntegerOp::Remainder | IntegerOp::Modulo);
        if divides && constants[1] == Some(0) && !self.is_standard() {
            return self.error(at, RuleError::DivisionByZero);
        }
        if let [Some(first), Some(second)] = constants {
            let span = operands[0].span.to(operands[1].span);
            match fold(op, first, second, left.is_qword()) {
                Some(result) if !self.is_standard() || i64::try_from(result).is_ok() => {
                    return self.integer_constant(result, span);
                }
                None if !divides && !self.is_standard() => {
                    return self.error(at, RuleError::ConstantOverflow);
                }
                _ => {}
            }
        }
        let either_is_qword = left.is_qword() || right.is_qword();
        let is_unsigned = match op {
            _ if self.is_standard() => false,
            IntegerOp::ShiftLeft | IntegerOp::ShiftRight => return self.shift(op, operands, left, at),
            IntegerOp::And | IntegerOp::Or | IntegerOp::Xor => {
                return self.bit_operation(op, operands, [left, right], at);
            }
            _ if divides => {
                let is_natural = |side: usize, ordinal: Ordinal| constants[side].unwrap_or(ordinal.low) >= 0;
                either_is_qword && is_natural(0, left) && is_natural(1, right)
            }
            _ if is_int64(&left) || is_int64(&right) => false,
            _ => either_is_qword || op != IntegerOp::Subtract && left.low >= 0 && right.low >= 0,
        };
        let ty = if is_unsigned { TypeId::QWORD } else { TypeId::INT64 };
        let operands = if either_is_qword {
            operands.map(|operand| self.narrow(operand, ty, at.start))
        } else {
            operands
        };
        let op = if op == IntegerOp::Modulo && is_unsigned { IntegerOp::Remainder } else { op };
        self.integer_node(op, operands, ty, at)
    }

    pub(crate) fn integer_node(
        &self,
        op: IntegerOp,
        operands: [Expr<'a>; 2],
        ty: TypeId,
        at: Span,
    ) -> Expr<'a> {
        if operands.iter().any(|operand| operand.ty == TypeId::ERROR) {
            return erroneous(at);
        }
        let arithmetic = Arithmetic {
            unsigned: ty == TypeId::QWORD,
            checked: self.checks_overflow() || self.is_standard(),
        };
        self.binary(BinaryOp::Integer(op, arithmetic), operands, ty, at.start)
    }

    /// The type in which two integers are compared.
    pub(super) fn comparison_type(&self, left: &Ordinal, right: &Ordinal) -> TypeId {
        let is_signed = is_int64(left) || is_int64(right) || !(left.is_qword() || right.is_qword());
        if is_signed { TypeId::INT64 } else { TypeId::QWORD }
    }

    fn bit_operation(
        &mut self,
        op: IntegerOp,
        operands: [Expr<'a>; 2],
        [left, right]: [Ordinal; 2],
        at: Span,
    ) -> Expr<'a> {
        let either =
            |bytes, signed| [left, right].iter().any(|side| (side.bytes, side.signed) == (bytes, signed));
        let ty = match op {
            IntegerOp::And if either(8, false) => TypeId::QWORD,
            _ if either(8, true) => TypeId::INT64,
            _ if left.signed == right.signed => type_of_width(left.bytes.max(right.bytes), left.signed),
            _ if either(8, false) => TypeId::QWORD,
            IntegerOp::And if either(4, false) => TypeId::LONGWORD,
            IntegerOp::And => {
                narrowest_type(left.low.min(right.low), left.high.max(right.high)).unwrap_or(TypeId::INT64)
            }
            _ => TypeId::INT64,
        };
        self.integer_node(op, operands, ty, at)
    }

    fn shift(&mut self, op: IntegerOp, [value, count]: [Expr<'a>; 2], left: Ordinal, at: Span) -> Expr<'a> {
        let ty = type_of_width(left.bytes.max(4), left.signed);
        if left.bytes == 8 {
            return self.integer_node(op, [value, count], ty, at);
        }
        let mask = self.integer_constant(31, count.span);
        let count = self.integer_operation(IntegerOp::And, [count, mask], at);
        if op == IntegerOp::ShiftRight && !left.signed {
            return self.integer_node(op, [value, count], ty, at);
        }
        let value = if op == IntegerOp::ShiftRight { self.wrap(value, TypeId::LONGWORD) } else { value };
        self.wrap(self.integer_node(op, [value, count], TypeId::INT64, at), ty)
    }

    pub(super) fn negated_integer(&mut self, value: Expr<'a>, at: Span) -> Expr<'a> {
        if let Some(constant) = self.constant_ordinal(&value) {
            return self.integer_constant(-constant, value.span);
        }
        let value = self.narrow(value, TypeId::INT64, at.start);
        self.unary(UnaryOp::Negate { checked: self.checks_overflow() }, value, TypeId::INT64, at)
    }

    pub(super) fn inverted_integer(&mut self, value: Expr<'a>, ordinal: Ordinal, at: Span) -> Expr<'a> {
        let ty = type_of_width(ordinal.bytes, ordinal.signed);
        match value.kind {
            ExprKind::Ordinal(cell) if ordinal.is_qword() => {
                Expr::new(ExprKind::Ordinal(!cell), ty, value.span)
            }
            ExprKind::Ordinal(cell) => self.integer_constant((!cell).into(), value.span),
            _ if ordinal.signed || ordinal.bytes == 8 => self.unary(UnaryOp::BitNot, value, ty, at),
            _ => self.wrap(self.unary(UnaryOp::BitNot, value, TypeId::INT64, at), ty),
        }
    }
}
