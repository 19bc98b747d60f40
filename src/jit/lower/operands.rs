//! The symbolic operand stack, and loads and stores.

use super::{Frame, Lowering};
use crate::jit::ir::*;

/// A value on the symbolic stack.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operand {
    Value(Value),
    Place(Place),
}

impl Lowering<'_> {
    pub(super) fn load(&mut self, place: Place, class: Class) -> Value {
        let Target::Cell(cell) = place.target else { return self.add(Operation::Load(place, class)) };
        self.graph.cells[cell].class.get_or_insert(class);
        self.add(Operation::Get(cell))
    }

    pub(super) fn store(&mut self, place: Place, value: Value, class: Option<Class>) {
        if let Target::Cell(cell) = place.target {
            let known = &mut self.graph.cells[cell].class;
            *known = known.or(class);
            self.add(Operation::Set(cell, value));
        } else {
            self.add(Operation::Store(place, value));
        }
    }

    pub(super) fn int(&mut self, constant: i64) -> Value {
        self.add(Operation::Int(constant))
    }

    pub(super) fn combine(&mut self, op: BinaryOp, left: Value, right: Value) -> Value {
        self.add(Operation::Binary(op, left, right))
    }

    pub(super) fn combine_constant(&mut self, op: BinaryOp, left: Value, right: i64) -> Value {
        let right = self.int(right);
        self.combine(op, left, right)
    }

    pub(super) fn push(&mut self, operation: Operation) {
        let value = self.add(operation);
        self.push_value(value);
    }

    pub(super) fn push_value(&mut self, value: Value) {
        self.frame.stack.push(Operand::Value(value));
    }

    pub(super) fn push_place(&mut self, place: Place) {
        self.frame.stack.push(Operand::Place(place));
    }

    pub(super) fn pop_operand(&mut self, class: Class) -> Operand {
        self.frame.stack.pop().unwrap_or_else(|| {
            self.frame.spilled -= 1;
            Operand::Value(self.add(Operation::Load(self.next_operand_cell(), class)))
        })
    }

    pub(super) fn pop(&mut self, class: Class) -> Value {
        let operand = self.pop_operand(class);
        self.bits(operand)
    }

    pub(super) fn pop_place(&mut self) -> Place {
        match self.pop_operand(Class::Int) {
            Operand::Place(place) => place,
            Operand::Value(address) => {
                self.graph.has_stray_address = true;
                Place::new(Pointer::Computed(address), 0, Object::Any)
            }
        }
    }

    pub(super) fn bits(&mut self, operand: Operand) -> Value {
        match operand {
            Operand::Value(value) => value,
            Operand::Place(place) => self.add(Operation::AddressOf(place)),
        }
    }

    /// Where the interpreter would keep the value that has `depth` others under it.
    pub(super) fn operand_cell(&self, frame: &Frame, depth: u32) -> Place {
        frame.start.moved(i64::from(self.module.procedure(frame.procedure).cells) + 1 + i64::from(depth))
    }

    /// Where the interpreter would keep the next value that is pushed.
    pub(super) fn next_operand_cell(&self) -> Place {
        self.operand_cell(&self.frame, self.frame.stack_depth())
    }

    /// Moves the whole operand stack to memory.
    pub(super) fn spill(&mut self) {
        for operand in std::mem::take(&mut self.frame.stack) {
            let value = self.bits(operand);
            self.add(Operation::Store(self.next_operand_cell(), value));
            self.frame.spilled += 1;
        }
    }
}
