//! Assignment, input, output and the heap.

use super::places::{Home, Place, typed};
use super::relations::Fit;
use super::translator::Translator;
use super::types::TypeId;
use super::widening::Operands;
use crate::pcode::Op;
use crate::source::Span;

impl Translator<'_> {
    #[inline(always)]
    pub(super) fn target(&mut self) {
        if self.places.last().is_some_and(|place| self.types.is_aggregate(place.ty)) {
            self.push_top_address();
        }
    }

    pub(super) fn assign(&mut self, operator: Span) {
        let (value, target) = (self.pop_value(), self.pop_place());
        if value == target.ty && value.is_basic() {
            self.store_or_keep(target, operator);
        } else {
            self.assign_checked(value, target, operator);
        }
    }

    #[inline(never)]
    fn assign_checked(&mut self, value: TypeId, mut target: Place, operator: Span) {
        let fit = self.relations.fit(&self.types, value, target.ty);
        if fit == Fit::Not {
            self.report(operator, |this| this.bad_assignment(operator, value, target.ty));
        }
        if fit == Fit::Not || value == TypeId::ERROR {
            target.ty = TypeId::ERROR;
        }
        match (self.types.is_aggregate(target.ty), fit) {
            (true, Fit::Widened) => self.call_widening(value, target.ty, Operands::TargetThenValue, operator),
            (true, _) => self.code.op_with(Op::Copy, self.types[target.ty].cells, operator),
            (false, _) => {
                if fit == Fit::Widened {
                    self.code.op(Op::ToReal, operator);
                }
                self.store_or_keep(target, operator);
            }
        }
    }

    #[inline(always)]
    fn store_or_keep(&mut self, target: Place, span: Span) {
        if !self.rules.effects_yield {
            return self.store(target, span);
        }
        // The language that has such expressions has only plain variables; any other target is an error.
        if let Home::Frame { cell, .. } = target.home {
            self.code.op_with(typed(target.ty, [Op::KeepInt, Op::KeepReal]), cell, span);
        }
        self.values.push(target.ty);
    }

    pub(super) fn read(&mut self, operand: Span, keyword: Span) {
        let target = self.pop_place();
        self.transfer(target.ty, [Op::ReadInt, Op::ReadReal, Op::ReadBool], operand, keyword);
        self.store_or_keep(target, keyword);
    }

    pub(super) fn write(&mut self, operand: Span, keyword: Span) {
        let ty = self.pop_value();
        if self.rules.effects_yield {
            self.code.op(Op::Dup, keyword);
            self.values.push(ty);
        }
        self.transfer(ty, [Op::WriteInt, Op::WriteReal, Op::WriteBool], operand, keyword);
    }

    /// Reads or writes with the instruction for a basic type.
    fn transfer(&mut self, ty: TypeId, by_type: [Op; 3], operand: Span, keyword: Span) {
        match by_type.get(ty.index()) {
            Some(&op) => self.code.op(op, keyword),
            None if ty == TypeId::ERROR => {}
            None => self.report(operand, |this| {
                this.bad_keyword_operand(keyword, "a number or a boolean", operand, ty)
            }),
        }
    }

    pub(super) fn allocate(&mut self, operand: Span, keyword: Span) {
        if let Some((pointer, cells)) = self.pop_pointer(operand, keyword) {
            self.code.op_with(Op::New, cells, keyword);
            self.store(pointer, keyword);
        }
    }

    pub(super) fn delete(&mut self, operand: Span, keyword: Span) {
        if let Some((pointer, cells)) = self.pop_pointer(operand, keyword) {
            self.load(pointer);
            self.code.op_with(Op::Delete, cells, keyword);
        }
    }

    /// The top designator and the size of what it points to, if it is a pointer.
    fn pop_pointer(&mut self, operand: Span, keyword: Span) -> Option<(Place, u32)> {
        let pointer = self.pop_place();
        let base = self.types.base(pointer.ty);
        if base.is_none() && pointer.ty != TypeId::ERROR {
            self.report(operand, |this| this.bad_keyword_operand(keyword, "a pointer", operand, pointer.ty));
        }
        Some((pointer, self.types[base?].cells))
    }
}
