//! Makes conversions explicit: those of assignment, and casts.

use crate::compile::pascal::check::{Checker, erroneous};
use crate::compile::pascal::tree::{BinaryOp, Compared, Constant, Conversion, Expr, ExprKind, Relation};
use crate::compile::pascal::types::{Ordinal, OrdinalClass, TypeId, TypeKind};
use crate::messages::pascal::rules::{RuleError, RuleHelp, StandardRule, Unsupported};
use crate::source::Span;

/// The longest array of characters that a shorter constant is filled up to while compiling.
const LONGEST_PADDED_TEXT: u128 = 1 << 20;

impl<'a> Checker<'a, '_> {
    /// A value as one of a type that it fits.
    pub(crate) fn convert(&mut self, value: Expr<'a>, target: TypeId, at: u32) -> Expr<'a> {
        match *self.types().kind(target) {
            TypeKind::Error => erroneous(value.span),
            _ if value.ty == TypeId::ERROR => value,
            TypeKind::Real(_) => self.as_real(value, target),
            _ if value.ty == target => value,
            TypeKind::Ordinal(_) => self.narrow(value, target, at),
            TypeKind::Set { .. } => self.as_set(value, target, at),
            TypeKind::ShortString { .. } | TypeKind::LongString => self.as_string(value),
            TypeKind::Array { .. } if !matches!(self.kind(value.ty), TypeKind::Array { .. }) => {
                let count = self.char_count(target).unwrap_or(0);
                match self
                    .constant_text(&value)
                    .filter(|_| count <= 256)
                    .and_then(|text| self.padded_text(text, count))
                {
                    Some(padded) => self.constant(padded, target, value.span),
                    None => self.conversion(Conversion::StringToChars, self.as_string(value), target, at),
                }
            }
            _ => self.retyped(value, target),
        }
    }

    /// An ordinal of any class within the bounds of a type: checked, or wrapped if range checks are off.
    pub(crate) fn narrow(&mut self, value: Expr<'a>, target: TypeId, at: u32) -> Expr<'a> {
        let (Some(from), Some(to)) = (self.ordinal(value.ty), self.ordinal(target)) else {
            return erroneous(value.span);
        };
        let checks = self.checks_ranges() || self.is_standard();
        match self.constant_ordinal(&value) {
            Some(constant) if to.contains(constant) => Expr { ty: target, ..value },
            // The standard allows such a statement, as long as it never runs.
            Some(_) if self.is_standard() => self.conversion(Conversion::Check, value, target, at),
            Some(constant) if checks => self.out_of_range(value.span, constant, to),
            None if from.class == to.class && to.low <= from.low && from.high <= to.high => value,
            None if checks => self.conversion(Conversion::Check, value, target, at),
            _ => self.wrap(value, target),
        }
    }

    pub(crate) fn out_of_range(&mut self, span: Span, value: i128, range: Ordinal) -> Expr<'a> {
        let help = if range.class == OrdinalClass::Integer && range.high == i16::MAX.into() && range.low < 0 {
            Some(RuleHelp::Longint)
        } else {
            None
        };
        let [value, low, high] =
            [value, range.low, range.high].map(|number| self.types().spelt_ordinal(range.class, number));
        self.error_with_help(span, RuleError::OutOfRange { value, low, high }, help)
    }

    /// What is left of an ordinal in the width of a type.
    pub(crate) fn wrap(&self, value: Expr<'a>, target: TypeId) -> Expr<'a> {
        match (self.constant_ordinal(&value), self.ordinal(target)) {
            (Some(constant), Some(to)) => {
                Expr::new(ExprKind::Ordinal(to.wrapped(constant) as i64), target, value.span)
            }
            _ => self.conversion(Conversion::Wrap, value, target, value.span.start),
        }
    }

    /// A character, an array of characters or a string, as a string.
    pub(crate) fn as_string(&self, value: Expr<'a>) -> Expr<'a> {
        let at = value.span.start;
        match self.kind(value.ty) {
            TypeKind::Ordinal(_) => match self.constant_text(&value) {
                Some(text) => self.string_constant(text, value.span),
                None => self.conversion(Conversion::CharToString, value, TypeId::SHORT_STRING, at),
            },
            TypeKind::Array { index, .. } => {
                let (first, count) = self.ordinal(index).map_or((0, 0), |index| (index.low, index.count()));
                let ty = if count <= 255 { TypeId::SHORT_STRING } else { TypeId::LONG_STRING };
                self.conversion(Conversion::CharsToString { stops_at_zero: first == 0 }, value, ty, at)
            }
            kind @ (TypeKind::OpenArray { .. } | TypeKind::ConformantArray { .. }) => {
                let stops_at_zero = matches!(kind, TypeKind::OpenArray { .. });
                self.conversion(Conversion::CharsToString { stops_at_zero }, value, TypeId::LONG_STRING, at)
            }
            _ => value,
        }
    }

    pub(crate) fn padded_text(&self, text: &[u8], count: u128) -> Option<Constant<'a>> {
        if count > LONGEST_PADDED_TEXT {
            return None;
        }
        let padded =
            self.arena.alloc_slice_fill_with(count as usize, |index| text.get(index).copied().unwrap_or(0));
        Some(Constant::String(padded))
    }

    /// `t(value)`.
    pub(super) fn cast(&mut self, value: Expr<'a>, target: TypeId, name: Span) -> Expr<'a> {
        use TypeKind::*;
        if self.is_standard() {
            self.breaks(name, StandardRule::NoCasts);
            return erroneous(value.span);
        }
        match (self.kind(value.ty), self.kind(target)) {
            (Error, _) | (_, Error) => erroneous(value.span),
            (Ordinal(from), Ordinal(to)) if to.class == OrdinalClass::Boolean && from.class != to.class => {
                let operands = [self.wrap(value, TypeId::BYTE), self.integer_constant(0, name)];
                match operands[0].kind {
                    ExprKind::Ordinal(cell) => {
                        Expr::new(ExprKind::Ordinal((cell != 0).into()), target, value.span)
                    }
                    _ => self.binary(
                        BinaryOp::Compare(Relation::NotEqual, Compared::Signed),
                        operands,
                        target,
                        name.start,
                    ),
                }
            }
            (Ordinal(from), Ordinal(to)) if (from.bytes, from.signed) == (to.bytes, to.signed) => {
                self.retyped(value, target)
            }
            (Ordinal(_), Ordinal(_)) => self.wrap(value, target),
            (Real(_) | Ordinal(_), Real(_)) if self.is_number(value.ty) => {
                match self.as_real(value, target) {
                    real if real.is_place() && real.ty != target => self.copy_of_real(real, target),
                    real => self.retyped(real, target),
                }
            }
            (_, ShortString { .. } | LongString) if self.is_text(value.ty) => match self.as_string(value) {
                text if text.ty == target || self.needs_constant => text,
                text => self.conversion(Conversion::String, text, target, name.start),
            },
            (Pointer { .. }, Pointer { .. }) => self.retyped(value, target),
            (Pointer { .. } | UntypedPointer, Ordinal(_)) | (Ordinal(_), Pointer { .. } | UntypedPointer) => {
                self.unsupported(name, Unsupported::PointerArithmetic)
            }
            _ if self.fit(&value, target).is_some() => self.convert(value, target, name.start),
            (from, to) => {
                let help = match (from, to) {
                    (Real(_), Ordinal(_)) => Some(RuleHelp::RoundOrTrunc),
                    (_, ShortString { .. } | LongString) if self.is_number(value.ty) => {
                        Some(RuleHelp::NumberToText)
                    }
                    _ if self.is_text(value.ty) && self.is_number(target) => Some(RuleHelp::TextToNumber),
                    _ => None,
                };
                self.error_with_help(
                    name,
                    RuleError::BadCast { from: self.type_of(&value), to: self.described(target) },
                    help,
                )
            }
        }
    }
}
