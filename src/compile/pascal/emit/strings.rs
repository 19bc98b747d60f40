//! Short and long strings. Every string operand is a view, whatever its kind.

use super::arithmetic::integer_comparison;
use super::arrays::LENGTHS;
use super::interval::Interval;
use super::order::is_same;
use super::places::Intent;
use super::{Generator, point};
use crate::compile::pascal::tree::{Constant, Conversion, Expr, ExprKind, Intrinsic, Relation};
use crate::compile::pascal::types::{TypeId, TypeKind};
use crate::pcode::Op;

fn is_empty(text: &Expr) -> bool {
    matches!(text.kind, ExprKind::Constant(Constant::String([])))
}

impl<'a> Generator<'a> {
    /// Pushes a view of a string or a character. It is valid until the next call.
    pub(super) fn view(&mut self, text: &Expr<'a>) {
        let at = text.span.start;
        match text.kind {
            ExprKind::Constant(Constant::String(bytes)) => self.view_data(bytes, at),
            ExprKind::Convert { conversion: Conversion::CharToString, operand, .. } => self.view(operand),
            ExprKind::Convert {
                conversion: Conversion::CharsToString { stops_at_zero }, operand, ..
            } => {
                self.view(operand);
                if stops_at_zero {
                    self.op(Op::TextUntilZero, at);
                }
                self.cut_view(operand.ty, text.ty, at);
            }
            ExprKind::Convert { conversion: Conversion::String, operand, .. } => {
                self.view(operand);
                self.cut_view(operand.ty, text.ty, at);
            }
            ExprKind::Intrinsic(call) if call.intrinsic == Intrinsic::Copy => {
                let arguments = self.settle_arguments(call.arguments);
                self.view(&arguments[0]);
                self.values(&arguments[1..]);
                self.op(Op::TextPart, call.name.start);
            }
            ExprKind::Call(call)
                if self.types.is_string(text.ty)
                    && let Some(words) = self.library_words(call) =>
            {
                self.view_library_call(call, words)
            }
            _ => match *self.types.kind(text.ty) {
                TypeKind::ShortString { capacity } => {
                    self.address(text);
                    self.op_with(Op::ViewShort, capacity, at);
                }
                TypeKind::LongString | TypeKind::StringConstant => {
                    self.value(text);
                    self.op(Op::ViewLong, at);
                }
                TypeKind::Ordinal(_) => {
                    self.value(text);
                    self.op(Op::ViewChar, at);
                }
                _ => {
                    let characters = self.settle(text);
                    self.span(&characters, Intent::Read);
                    self.op(Op::ViewSpan, at);
                }
            },
        }
    }

    pub(super) fn view_data(&mut self, bytes: &[u8], at: u32) {
        let data = self.tables.data(bytes);
        self.op_with(Op::ViewData, data, at);
    }

    fn cut_view(&mut self, from: TypeId, to: TypeId, at: u32) {
        if self.capacity(to) < self.capacity(from) {
            self.push(1, at);
            self.push(self.capacity(to), at);
            self.op(Op::TextPart, at);
        }
    }

    /// The most bytes that a string or an array of characters may have.
    pub(super) fn capacity(&self, ty: TypeId) -> i64 {
        match *self.types.kind(ty) {
            TypeKind::ShortString { capacity } => capacity.into(),
            TypeKind::Array { .. } => self.types[ty].size.try_into().unwrap_or(i64::MAX),
            _ => LENGTHS.high,
        }
    }

    pub(super) fn is_long_string(&self, ty: TypeId) -> bool {
        matches!(self.types.kind(ty), TypeKind::LongString)
    }

    /// A long string with the value of any string.
    pub(super) fn as_long_string(&mut self, text: &Expr<'a>) -> Expr<'a> {
        if self.is_long_string(text.ty) {
            return *text;
        }
        let temporary = self.temporary(TypeId::LONG_STRING, text.span);
        self.assign(&temporary, text, text.span.start);
        temporary
    }

    pub(super) fn string_length(&mut self, text: &Expr<'a>, at: u32) -> Interval {
        match *self.types.kind(text.ty) {
            TypeKind::ShortString { capacity } if text.is_place() => {
                self.address(text);
                self.push(0, at);
                self.instruction(Op::LoadByte, &[0, capacity.into()], at);
                return Interval::of_type(self.types, TypeId::BYTE);
            }
            TypeKind::LongString if text.is_place() => {
                self.value(text);
                self.op(Op::CountedSize, at);
            }
            _ => {
                self.view(text);
                self.op(Op::ViewLength, at);
            }
        }
        LENGTHS
    }

    pub(super) fn compare_strings(&mut self, relation: Relation, [left, right]: [&Expr<'a>; 2], at: u32) {
        if is_empty(right) {
            self.string_length(left, at);
            return self.apply(integer_comparison(relation), 0, at);
        }
        let right = self.settle(right);
        self.view(left);
        self.view(&right);
        match relation {
            Relation::Equal => self.op(Op::TextEqual, at),
            Relation::NotEqual => {
                self.op(Op::TextEqual, at);
                self.booleans.negate(point(at));
            }
            _ => {
                self.op(Op::TextCompare, at);
                self.apply(integer_comparison(relation), 0, at);
            }
        }
    }

    pub(super) fn assign_long_string(&mut self, target: &Expr<'a>, value: &Expr<'a>, at: u32) {
        let value = self.without_needless_conversion(value, target.ty);
        match value.kind {
            ExprKind::Concatenation(parts)
                if self.is_long_string(value.ty) && self.can_grow(target, &parts[2..]) =>
            {
                if is_same(&parts[0], target) {
                    return self.build_string(target, Op::LongAppend, &parts[1..], at);
                }
                self.address(target);
                if parts.len() > 2 {
                    self.op(Op::Dup, at);
                }
                self.view(&parts[0]);
                self.view(&parts[1]);
                self.op(Op::LongJoin, at);
                self.add_parts(target.ty, Op::LongAppend, &parts[2..], at);
            }
            ExprKind::Intrinsic(call) if call.intrinsic == Intrinsic::Format => self.format(call, target),
            _ if is_empty(value) => self.release(target, at),
            _ if self.is_long_string(value.ty) && value.is_place() => {
                self.address(target);
                self.value(value);
                self.op_on(Op::Share, target.ty, at);
            }
            _ => self.build_string(target, Op::LongAssign, std::slice::from_ref(value), at),
        }
    }

    pub(super) fn assign_short_string(&mut self, target: &Expr<'a>, value: &Expr<'a>, at: u32) {
        let value = self.without_needless_conversion(value, target.ty);
        match value.kind {
            ExprKind::Concatenation(parts)
                if is_same(&parts[0], target) && self.can_grow(target, &parts[2..]) =>
            {
                self.build_string(target, Op::ShortAppend, &parts[1..], at);
            }
            ExprKind::Concatenation(parts) if self.can_grow(target, &parts[1..]) => {
                self.build_string(target, Op::ShortAssign, parts, at);
            }
            _ if is_empty(value) => {
                self.address(target);
                self.push(0, at);
                self.push(0, at);
                self.instruction(Op::StoreByte, &[0, self.capacity(target.ty)], at);
            }
            _ => self.build_string(target, Op::ShortAssign, std::slice::from_ref(value), at),
        }
    }

    /// An assignment cuts a string anyway.
    fn without_needless_conversion<'e>(&self, value: &'e Expr<'a>, target: TypeId) -> &'e Expr<'a> {
        match value.kind {
            ExprKind::Convert { conversion: Conversion::String, operand, .. }
                if self.capacity(target) <= self.capacity(value.ty) =>
            {
                operand
            }
            _ => value,
        }
    }

    /// Whether these parts can be appended to a target that has been changed already.
    fn can_grow(&self, target: &Expr<'a>, later_parts: &[Expr<'a>]) -> bool {
        !later_parts.iter().any(|part| self.may_depend_on(part, target))
    }

    /// Applies `first` to the target and the first part, and appends the other parts.
    fn build_string(&mut self, target: &Expr<'a>, first: Op, parts: &[Expr<'a>], at: u32) {
        self.address(target);
        self.add_parts(target.ty, first, parts, at);
    }

    /// As [`Self::build_string`], with the target's address on the stack.
    fn add_parts(&mut self, target: TypeId, first: Op, parts: &[Expr<'a>], at: u32) {
        let is_long = self.is_long_string(target);
        let append = if is_long { Op::LongAppend } else { Op::ShortAppend };
        for (index, part) in parts.iter().enumerate() {
            let mark = self.temporaries.mark();
            if index + 1 < parts.len() {
                self.op(Op::Dup, at);
            }
            if !is_long {
                self.span_at_address(target, at);
            }
            self.view(part);
            self.op(if index == 0 { first } else { append }, at);
            self.temporaries.take_back(mark);
        }
    }

    /// Pushes a string as the routines that change it take it, and chooses the one for its kind.
    pub(super) fn changed_string(&mut self, place: &Expr<'a>, [short, long]: [Op; 2]) -> Op {
        if self.is_long_string(place.ty) {
            self.address(place);
            return long;
        }
        self.span(place, Intent::Write);
        short
    }
}
