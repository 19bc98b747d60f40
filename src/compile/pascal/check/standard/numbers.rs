//! The standard functions of numbers.

use super::Site;
use super::names::Function;
use crate::compile::pascal::check::expressions::MAX_REPEATED_DEPTH;
use crate::compile::pascal::check::{Checker, erroneous};
use crate::compile::pascal::tree::{
    Arithmetic, Body, Conversion, Expr, ExprKind, IntegerOp, Intrinsic, RoutineId, UnaryOp,
};
use crate::compile::pascal::types::TypeId;
use crate::messages::pascal::rules::{Needs, RuleError};
use crate::source::Span;

impl<'a> Checker<'a, '_> {
    fn number_argument(&mut self, site: Site<'a>, position: usize) -> Expr<'a> {
        self.argument_of(site, position, Needs::Number, Self::is_number)
    }

    /// A function of a real, which keeps the precision of a variable and has the highest for a constant.
    fn real_function(&self, op: UnaryOp, fold: fn(f64) -> f64, value: Expr<'a>, name: Span) -> Expr<'a> {
        match self.constant_real(&value).map(fold) {
            Some(result) if result.is_finite() => Expr::new(ExprKind::Real(result), self.widest_real(), name),
            _ if self.is_real(value.ty) => self.unary(op, value, value.ty, name),
            _ => self.unary(op, self.as_real(value, self.widest_real()), self.widest_real(), name),
        }
    }

    pub(super) fn absolute_value(&mut self, site: Site<'a>) -> Expr<'a> {
        let value = self.number_argument(site, 0);
        match (self.constant_ordinal(&value), self.ordinal(value.ty)) {
            _ if value.ty == TypeId::ERROR => value,
            (_, None) => self.real_function(UnaryOp::AbsReal, f64::abs, value, site.name),
            (Some(constant), _) => self.integer_constant(constant.abs(), site.name),
            (None, Some(range)) => {
                let value = self.narrow(value, TypeId::INT64, site.name.start);
                let result =
                    self.unary(UnaryOp::Abs { checked: self.is_standard() }, value, TypeId::INT64, site.name);
                // Free Pascal's `abs` and `sqr` of a `longint` or less give a `longint`, unchecked.
                if range.high <= i32::MAX.into() && range.bytes <= 4 && !self.is_standard() {
                    self.wrap(result, TypeId::LONGINT)
                } else {
                    result
                }
            }
        }
    }

    pub(super) fn square(&mut self, site: Site<'a>) -> Expr<'a> {
        let value = self.number_argument(site, 0);
        let Some(range) = self.ordinal(value.ty) else {
            return if value.ty == TypeId::ERROR {
                value
            } else {
                self.real_function(UnaryOp::SquareReal, |real| real * real, value, site.name)
            };
        };
        if value.is_constant() {
            return self.integer_operation(IntegerOp::Multiply, [value; 2], site.name);
        }
        let is_narrow = range.high <= i32::MAX.into() && range.bytes <= 4 && !self.is_standard();
        let unsigned = !is_narrow && !range.signed && !self.is_standard();
        let op = UnaryOp::Square(Arithmetic { unsigned, checked: self.is_standard() });
        let result = self.unary(op, value, if unsigned { TypeId::QWORD } else { TypeId::INT64 }, site.name);
        if is_narrow { self.wrap(result, TypeId::LONGINT) } else { result }
    }

    pub(super) fn square_root(&mut self, site: Site<'a>) -> Expr<'a> {
        let value = self.number_argument(site, 0);
        if value.ty == TypeId::ERROR {
            value
        } else {
            self.real_function(UnaryOp::SquareRoot, f64::sqrt, value, site.name)
        }
    }

    pub(super) fn whole_part(&mut self, site: Site<'a>, rounds: bool) -> Expr<'a> {
        let value = if self.is_standard() {
            self.argument_of(site, 0, Needs::Real, Self::is_real)
        } else {
            self.number_argument(site, 0)
        };
        let (op, fold): (_, fn(f64) -> f64) = match rounds {
            false => (UnaryOp::Trunc, f64::trunc),
            true if self.dialect.is_iso() => (UnaryOp::RoundAway, f64::round),
            true => (UnaryOp::Round, f64::round_ties_even),
        };
        match value.kind {
            _ if value.ty == TypeId::ERROR => value,
            ExprKind::Real(real) if real.abs() < i64::MAX as f64 => {
                self.integer_constant(fold(real) as i128, site.name)
            }
            ExprKind::Real(_) if !self.is_standard() => self.error(value.span, RuleError::ConstantOverflow),
            ExprKind::Ordinal(_) => value,
            // An `extended` holds every `int64`, which a double does not.
            _ if self.is_integer(value.ty) => {
                self.conversion(Conversion::Check, value, TypeId::INT64, site.name.start)
            }
            _ => self.unary(op, value, TypeId::INT64, site.name),
        }
    }

    pub(super) fn odd(&mut self, site: Site<'a>) -> Expr<'a> {
        let value = self.argument_of(site, 0, Needs::Integer, Self::is_integer);
        match self.constant_ordinal(&value) {
            Some(constant) => Expr::new(ExprKind::Ordinal((constant & 1) as i64), TypeId::BOOLEAN, site.name),
            None => self.unary(UnaryOp::Odd, value, TypeId::BOOLEAN, site.name),
        }
    }

    /// `min` and `max`, with the type of the overload that Free Pascal would choose.
    pub(super) fn extreme(&mut self, site: Site<'a>, is_max: bool) -> Expr<'a> {
        let operands = [0, 1].map(|position| self.number_argument(site, position));
        let either = |ty| operands.iter().any(|operand| operand.ty == ty);
        let ty = match operands.map(|operand| self.ordinal(operand.ty)) {
            _ if either(TypeId::ERROR) => return erroneous(site.name),
            [Some(one), Some(other)]
                if one.low.min(other.low) >= i32::MIN.into()
                    && one.high.max(other.high) <= i32::MAX.into() =>
            {
                TypeId::LONGINT
            }
            [Some(_), Some(_)] if either(TypeId::QWORD) && !either(TypeId::INT64) => TypeId::QWORD,
            [Some(_), Some(_)] => TypeId::INT64,
            [None, None] if either(TypeId::EXTENDED) => TypeId::EXTENDED,
            [None, None] if either(TypeId::DOUBLE) => TypeId::DOUBLE,
            // An integer goes to `single` more readily than anything else, so a real beside it loses digits.
            _ => TypeId::SINGLE,
        };
        let operands = operands.map(|operand| self.convert(operand, ty, operand.span.start));
        self.intrinsic(if is_max { Intrinsic::Max } else { Intrinsic::Min }, &operands, ty, site.name)
    }

    /// `lo`, `hi` and `swap`, which work on the halves of an integer's width.
    pub(super) fn half(&mut self, site: Site<'a>, function: Function) -> Expr<'a> {
        let value = self.argument_of(site, 0, Needs::Integer, Self::is_integer);
        let Some(range) = self.ordinal(value.ty) else { return value };
        let is_byte = range.bytes == 1
            && !range.signed
            && function != Function::Swap
            && !self.dialect.has_tight_types();
        let (bits, ty) = match range.bytes {
            _ if is_byte => (4, TypeId::BYTE),
            1 | 2 => (8, TypeId::BYTE),
            4 => (16, TypeId::WORD),
            _ => (32, TypeId::LONGWORD),
        };
        let (whole, at) = (self.wrap(value, TypeId::INT64), site.name);
        let [count, mask] = [bits, (1 << bits) - 1].map(|number| self.integer_constant(number, at));
        let upper = self.integer_operation(IntegerOp::ShiftRight, [whole, count], at);
        let [low, high] = [whole, upper].map(|part| self.integer_operation(IntegerOp::And, [part, mask], at));
        match function {
            Function::Lo => self.wrap(low, ty),
            Function::Hi => self.wrap(high, ty),
            // The value appears twice, so it must be cheap and without effects.
            _ if value.has_call || value.depth > MAX_REPEATED_DEPTH => {
                self.error(value.span, RuleError::NotAVariable(self.quoted(value.span)))
            }
            _ => {
                let raised = self.integer_operation(IntegerOp::ShiftLeft, [low, count], at);
                let swapped = self.integer_operation(IntegerOp::Or, [raised, high], at);
                self.wrap(swapped, if range.bytes == 1 { TypeId::WORD } else { value.ty })
            }
        }
    }

    /// The value of `sin` or one of its kin, where a constant is needed.
    pub(crate) fn folded_library_call(
        &self,
        routine: RoutineId,
        arguments: &[Expr],
        span: Span,
    ) -> Option<Expr<'a>> {
        let (true, Body::External(mnemonic), [Expr { kind: ExprKind::Real(real), .. }]) =
            (self.needs_constant, self.program[routine].body, arguments)
        else {
            return None;
        };
        let result = match mnemonic {
            "sin" => real.sin(),
            "cos" => real.cos(),
            "arctan" => real.atan(),
            "exp" => real.exp(),
            "ln" => real.ln(),
            "int.r" => real.trunc(),
            "frac.r" => real.fract(),
            _ => return None,
        };
        Some(Expr::new(ExprKind::Real(result), TypeId::EXTENDED, span))
    }
}
