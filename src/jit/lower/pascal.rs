//! Pascal's instructions that do not change the flow of control. This file has those on integers and reals.

use super::Lowering;
use super::sets::SetChange;
use crate::jit::ir::*;
use crate::pcode::{Instruction, Op, any_basic_instruction, any_routine};

impl Lowering<'_> {
    pub(super) fn pascal_operation(&mut self, instruction: Instruction) {
        use {BinaryOp::*, Signedness::*};
        let Instruction { op, operands: [a, b, _] } = instruction;
        match op {
            Op::Check => self.check(Bounds { low: a, high: b }),
            Op::CheckSign => self.check(Bounds { low: 0, high: i64::MAX }),
            Op::AddChecked => self.checked(AddInt, Signed),
            Op::SubChecked => self.checked(SubInt, Signed),
            Op::MulChecked => self.checked(MulInt, Signed),
            Op::DivChecked => self.checked(Divide(Division::Quotient), Signed),
            Op::AddUnsigned => self.checked(AddInt, Unsigned),
            Op::SubUnsigned => self.checked(SubInt, Unsigned),
            Op::MulUnsigned => self.checked(MulInt, Unsigned),
            Op::NegChecked => {
                self.check(Bounds { low: -i64::MAX, high: i64::MAX });
                self.unary(UnaryOp::NegInt, Class::Int);
            }
            Op::AbsInt => self.unary(UnaryOp::AbsInt, Class::Int),
            Op::FloorMod => self.binary(Divide(Division::FlooredModulus), Class::Int),
            Op::DivUnsigned => self.binary(Divide(Division::UnsignedQuotient), Class::Int),
            Op::RemUnsigned => self.binary(Divide(Division::UnsignedRemainder), Class::Int),
            Op::LtUnsigned => self.binary(IsBelow, Class::Int),
            Op::UnsignedToReal => self.unary(UnaryOp::UnsignedToReal, Class::Int),

            Op::Wrap => self.unary(UnaryOp::SignExtend(a as u8), Class::Int),
            Op::BitAnd => self.binary(BitAnd, Class::Int),
            Op::BitOr => self.binary(BitOr, Class::Int),
            Op::BitXor => self.binary(BitXor, Class::Int),
            Op::BitNot => {
                self.push(Operation::Int(-1));
                self.binary(BitXor, Class::Int);
            }
            Op::ShiftLeft => self.binary(ShiftLeft, Class::Int),
            Op::ShiftRight => self.binary(ShiftRight, Class::Int),
            Op::BitHas => {
                let (member, bits) = (self.pop(Class::Int), self.pop(Class::Int));
                self.push_membership(bits, member, 63);
            }

            Op::AbsReal => self.unary(UnaryOp::AbsReal, Class::Real),
            Op::Sqrt => self.unary(UnaryOp::Sqrt, Class::Real),
            Op::Round => self.unary(UnaryOp::Round, Class::Real),
            Op::ToSingle => self.unary(UnaryOp::ToSingle, Class::Real),

            Op::LoadByte => self.load_byte(Bounds { low: a, high: b }),
            Op::StoreByte => self.store_byte(Bounds { low: a, high: b }),
            Op::Zero => {
                let place = self.pop_place();
                self.zero(place, a as u32);
            }
            Op::CopyData => self.copy_data(a as u32, b as u32),

            Op::SetHas => self.set_has(),
            Op::SetAdd => self.change_member(SetChange::Add),
            Op::SetRemove => self.change_member(SetChange::Remove),
            Op::SetUnion => self.change_members(SetChange::Add),
            Op::SetIntersect => self.change_members(SetChange::Keep),
            Op::SetSubtract => self.change_members(SetChange::Remove),
            Op::SetEqual => self.compare_sets(SetChange::Invert),
            Op::SetSubset => self.compare_sets(SetChange::Remove),

            Op::ViewData => self.view_data(a as u32),
            Op::ViewShort => self.view_short(a),
            Op::ViewBytes | Op::SpanOf => {
                let start = self.pop_pinned();
                self.push_place(start);
                self.push(Operation::Int(a));
            }
            Op::ViewChar => self.view_char(),
            Op::ViewLong | Op::SpanCounted => self.span_counted(),
            Op::ViewSpan | Op::Landing => {}
            Op::ViewLength | Op::SpanSize => self.span_size(),
            Op::CountedSize => {
                self.span_counted();
                self.span_size();
            }
            Op::SpanParameter | Op::SpanOuter => self.span_parameter(instruction),
            Op::SpanIndex => self.span_index(a as u64),
            Op::SpanPart => self.span_part(),
            Op::SpanLoadByte => {
                let place = self.pop_span_byte(a);
                self.push(Operation::LoadByte(place));
            }
            Op::SpanStoreByte => {
                let (value, place) = (self.pop(Class::Int), self.pop_span_byte(a));
                self.add(Operation::StoreByte(place, value));
            }
            Op::SpanCellOfByte => self.span_cell_of_byte(a),

            Op::PushProcedure if self.module.facts(a as u32).level == 1 => self.push(Operation::Int(a)),
            Op::PushProcedure => self.push(Operation::Closure(a as u32)),
            Op::ReturnInt | Op::ReturnReal | Op::CallValue | Op::JumpOut => {
                unreachable!("{op:?} changes the flow of control")
            }
            any_basic_instruction!() | any_routine!() => {
                unreachable!("{op:?} is not one of Pascal's instructions")
            }
        }
    }

    fn check(&mut self, bounds: Bounds) {
        let value = self.pop(Class::Int);
        if self.graph.constant(value).is_some_and(|constant| (bounds.low..=bounds.high).contains(&constant)) {
            return self.push_value(value);
        }
        self.add(Operation::CheckRange(value, bounds));
        self.push(Operation::Assume(value, bounds));
    }

    fn checked(&mut self, op: BinaryOp, signedness: Signedness) {
        let (right, left) = (self.pop(Class::Int), self.pop(Class::Int));
        self.push(match (op, self.graph.constant(right)) {
            (BinaryOp::Divide(_), Some(1..)) => Operation::Binary(op, left, right),
            _ => Operation::Checked(op, signedness, left, right),
        });
    }
}
