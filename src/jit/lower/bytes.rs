//! Arrays of bytes, and filling cells with constants.

use super::Lowering;
use super::operations::LONG_COPY;
use crate::jit::ir::*;
use crate::runtime::CELL;

/// Data of up to this many cells is stored as constants.
const SHORT_DATA: usize = 8;

impl Lowering<'_> {
    pub(super) fn load_byte(&mut self, bounds: Bounds) {
        let (index, array) = (self.pop(Class::Int), self.pop_place());
        if let Target::Cell(_) = array.target {
            let (shift, cell) = (self.shift_of_byte(index, bounds), self.load(array, Class::Int));
            let shifted = self.combine(BinaryOp::ShiftRight, cell, shift);
            let byte = self.combine_constant(BinaryOp::BitAnd, shifted, u8::MAX.into());
            return self.push_value(byte);
        }
        let place = self.index(array, index, bounds, 1);
        self.push(Operation::LoadByte(place));
    }

    pub(super) fn store_byte(&mut self, bounds: Bounds) {
        let (value, index, array) = (self.pop(Class::Int), self.pop(Class::Int), self.pop_place());
        if let Target::Cell(_) = array.target {
            let (shift, cell) = (self.shift_of_byte(index, bounds), self.load(array, Class::Int));
            let old = self.combine(BinaryOp::ShiftRight, cell, shift);
            let difference = self.combine(BinaryOp::BitXor, old, value);
            let difference = self.combine_constant(BinaryOp::BitAnd, difference, u8::MAX.into());
            let difference = self.combine(BinaryOp::ShiftLeft, difference, shift);
            let cell = self.combine(BinaryOp::BitXor, cell, difference);
            return self.store(array, cell, Some(Class::Int));
        }
        let place = self.index(array, index, bounds, 1);
        self.add(Operation::StoreByte(place, value));
    }

    /// Checks the index of a byte of a single variable, which may be in a register. Gives the number of its lowest bit.
    fn shift_of_byte(&mut self, index: Value, bounds: Bounds) -> Value {
        self.add(Operation::CheckIndex(index, bounds));
        let byte = self.combine_constant(BinaryOp::SubInt, index, bounds.low);
        self.combine_constant(BinaryOp::MulInt, byte, u8::BITS.into())
    }

    pub(super) fn zero(&mut self, place: Place, cells: u32) {
        if i64::from(cells) > LONG_COPY {
            self.poll();
        }
        match cells {
            0 => {}
            1 => {
                let zero = self.int(0);
                self.store(place, zero, None);
            }
            _ => drop(self.add(Operation::Zero(place, cells))),
        }
    }

    pub(super) fn copy_data(&mut self, cells: u32, data: u32) {
        let (to, bytes) = (self.pop_place(), &self.module.data[data as usize]);
        let whole_cells = bytes.len() / CELL as usize;
        let copied = if whole_cells > SHORT_DATA { whole_cells } else { 0 };
        if copied as i64 > LONG_COPY {
            self.poll();
        }
        if copied > 0 {
            let (from, bytes) =
                (self.constants(Constants::Data(data)), self.int(copied as i64 * CELL as i64));
            self.add(Operation::CopyBytes { to, from, bytes });
        }
        for (cell, chunk) in bytes.chunks(CELL as usize).enumerate().skip(copied) {
            let value = self.int(chunk.iter().rfold(0, |bits, &byte| bits << u8::BITS | i64::from(byte)));
            self.store(to.moved(cell as i64), value, None);
        }
        let filled = bytes.len().div_ceil(CELL as usize) as u32;
        self.zero(to.moved(filled.into()), cells - filled);
    }

    pub(super) fn constants(&mut self, constants: Constants) -> Place {
        Place::new(Pointer::Computed(self.add(Operation::Constants(constants))), 0, Object::Constants)
    }
}
