//! Views and spans. Each is two operands: a place, and the number of its bytes.

use super::Lowering;
use crate::jit::ir::*;
use crate::jit::survey::Exposure;
use crate::pcode::Instruction;
use crate::runtime::CELL;
use crate::runtime::strings::counted::{DATA, LENGTH};

impl Lowering<'_> {
    /// Keeps a single variable in memory throughout the function, since it will be reached as if it were an array.
    pub(super) fn pin(&mut self, target: Target) {
        if let Target::Cell(cell) = target {
            self.graph.cells[cell].exposure = Exposure::Within;
        }
    }

    /// Pops an address whose bytes are about to be borrowed.
    pub(super) fn pop_pinned(&mut self) -> Place {
        let place = self.pop_place();
        self.pin(place.target);
        match place.target {
            Target::Cell(cell) => Place { target: Target::Memory(self.graph.cells[cell].object()), ..place },
            Target::Memory(_) | Target::Unknown => place,
        }
    }

    fn pop_span(&mut self) -> (Place, Value) {
        let size = self.pop(Class::Int);
        (self.pop_place(), size)
    }

    fn push_span(&mut self, start: Place, size: Value) {
        self.push_place(start);
        self.push_value(size);
    }

    pub(super) fn span_size(&mut self) {
        let (size, _) = (self.pop(Class::Int), self.pop_operand(Class::Int));
        self.push_value(size);
    }

    pub(super) fn view_data(&mut self, data: u32) {
        let (start, size) =
            (self.constants(Constants::Data(data)), self.int(self.module.data[data as usize].len() as i64));
        self.push_span(start, size);
    }

    pub(super) fn view_short(&mut self, capacity: i64) {
        let string = self.pop_pinned();
        let mut size = self.add(Operation::LoadByte(string));
        if capacity < u8::MAX.into() {
            size = self.combine_constant(BinaryOp::Least, size, capacity);
        }
        self.push_span(string.moved_bytes(1), size);
    }

    pub(super) fn view_char(&mut self) {
        let character = self.pop(Class::Int);
        let (bytes, byte) = (
            self.constants(Constants::EveryByte),
            self.combine_constant(BinaryOp::BitAnd, character, u8::MAX.into()),
        );
        let (start, size) = (self.element(bytes, byte, 0, 1), self.int(1));
        self.push_span(start, size);
    }

    pub(super) fn span_counted(&mut self) {
        let pointer = self.pop(Class::Int);
        let header = self.add(Operation::Unary(UnaryOp::Header, pointer));
        let cell =
            |cell: usize, object: Object| Place::new(Pointer::Computed(header), 1 + cell as i64, object);
        let length = self.load(cell(LENGTH, Object::Length), Class::Int);
        let size = self.combine(BinaryOp::BytesInHeap, length, header);
        self.push_span(cell(DATA, Object::Elements), size);
    }

    pub(super) fn span_parameter(&mut self, instruction: Instruction) {
        let (start, (level, number)) = (self.reference(instruction), self.named(instruction));
        let size = self.cell(level, number + 1);
        let size = self.load(size, Class::Int);
        self.push_span(start, size);
    }

    pub(super) fn span_index(&mut self, cells: u64) {
        let (index, (start, size)) = (self.pop(Class::Int), self.pop_span());
        let stride = cells * CELL;
        let limit = if stride.is_power_of_two() {
            self.combine_constant(BinaryOp::ShiftRight, size, stride.ilog2().into())
        } else {
            self.combine_constant(BinaryOp::Divide(Division::UnsignedQuotient), size, stride as i64)
        };
        self.add(Operation::CheckBelow { index, limit, culprits: [index, size] });
        let element = self.element(start, index, 0, stride);
        self.push_place(element);
    }

    pub(super) fn span_part(&mut self) {
        let (bytes, first, (start, size)) = (self.pop(Class::Int), self.pop(Class::Int), self.pop_span());
        let cells = self.combine_constant(BinaryOp::ShiftRight, size, CELL.ilog2().into());
        let starts_after = self.combine(BinaryOp::IsBelow, cells, first);
        let skipped = self.combine_constant(BinaryOp::MulInt, first, CELL as i64);
        let left = self.combine(BinaryOp::SubInt, size, skipped);
        let ends_after = self.combine(BinaryOp::IsBelow, left, bytes);
        let is_outside = self.combine(BinaryOp::Or, starts_after, ends_after);
        let is_inside = self.add(Operation::Unary(UnaryOp::Not, is_outside));
        self.add(Operation::Require(is_inside, [first, size]));
        let part = self.element(start, first, 0, CELL);
        self.push_span(part, bytes);
    }

    /// Pops a span and an index, and checks it. Gives the span's start, the index, and the same counted from 0.
    fn pop_byte_index(&mut self, first: i64) -> (Place, Value, Value) {
        let (index, (start, size)) = (self.pop(Class::Int), self.pop_span());
        let offset = if first == 0 { index } else { self.combine_constant(BinaryOp::SubInt, index, first) };
        self.add(Operation::CheckBelow { index: offset, limit: size, culprits: [index, size] });
        (start, index, offset)
    }

    pub(super) fn pop_span_byte(&mut self, first: i64) -> Place {
        let (start, index, _) = self.pop_byte_index(first);
        self.element(start, index, first, 1)
    }

    pub(super) fn span_cell_of_byte(&mut self, first: i64) {
        let (start, _, offset) = self.pop_byte_index(first);
        let index = self.combine_constant(BinaryOp::ShiftRight, offset, CELL.ilog2().into());
        let cell = self.element(start, index, 0, CELL);
        self.push_place(cell);
    }
}
