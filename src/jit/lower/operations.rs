//! The basic instructions that do not change the flow of control.

use super::Lowering;
use crate::jit::ir::*;
use crate::pcode::{Instruction, Op, Param, any_pascal_instruction, any_routine};
use crate::runtime::CELL;

/// Straight code that copies more cells than this, again and again, can outlast a time limit.
pub(super) const LONG_COPY: i64 = 1000;

impl Lowering<'_> {
    pub(super) fn operation(&mut self, instruction: Instruction) {
        use {BinaryOp as Binary, Comparison::*};
        let Instruction { op, operands: [a, b, c] } = instruction;
        let description = op.describe();
        let taken = description.pops.last().map_or(Class::Int, |&popped| Class::of(popped));
        let given = description.pushes.last().map_or(Class::Int, |&pushed| Class::of(pushed));
        match op {
            Op::PushInt => self.push(Operation::Int(a)),
            Op::PushReal => self.push(Operation::Real(a as u64)),
            Op::Pop => drop(self.pop_operand(Class::Int)),
            Op::Dup => {
                let top = self.pop_operand(Class::Int);
                self.frame.stack.extend([top; 2]);
            }

            Op::LoadInt
            | Op::LoadReal
            | Op::LoadGlobalInt
            | Op::LoadGlobalReal
            | Op::LoadOuterInt
            | Op::LoadOuterReal => {
                let (procedure, address) = (self.frame.procedure, self.frame.address);
                if let Some(value) = self.survey.loaded_constant(self.module, procedure, address, instruction)
                {
                    return self.push(Operation::Int(value));
                }
                let place = self.named_cell(instruction);
                let value = self.load(place, given);
                self.push_value(value);
            }
            Op::StoreInt
            | Op::StoreReal
            | Op::StoreGlobalInt
            | Op::StoreGlobalReal
            | Op::StoreOuterInt
            | Op::StoreOuterReal
            | Op::KeepInt
            | Op::KeepReal => {
                let (place, value) = (self.named_cell(instruction), self.pop(taken));
                self.store(place, value, Some(taken));
                if !description.pushes.is_empty() {
                    self.push_value(value);
                }
            }
            Op::AddressLocal | Op::AddressGlobal | Op::AddressOuter => {
                let (level, first) = self.named(instruction);
                let place = match instruction.exposed_cells().expect("it takes an address") {
                    1 => self.cell(level, first),
                    cells => self.aggregate(level, first..first + cells),
                };
                self.push_place(place);
            }
            Op::Reference | Op::ReferenceOuter => {
                let place = self.reference(instruction);
                self.push_place(place);
            }

            Op::Field => {
                let place = self.pop_place();
                self.push_place(place.moved(a));
            }
            Op::Index => {
                let (index, array) = (self.pop(Class::Int), self.pop_place());
                let element = self.index(array, index, Bounds { low: a, high: b }, c as u64 * CELL);
                self.push_place(element);
            }
            Op::LoadIndirectInt | Op::LoadIndirectReal => {
                let place = self.pop_place();
                let value = self.load(place, given);
                self.push_value(value);
            }
            Op::StoreIndirectInt | Op::StoreIndirectReal => {
                let (value, place) = (self.pop(taken), self.pop_place());
                self.store(place, value, Some(taken));
            }
            Op::Copy => {
                let (from, to) = (self.pop_place(), self.pop_place());
                if a == 1 {
                    let value = self.load(from, Class::Int);
                    self.store(to, value, None);
                } else {
                    if a > LONG_COPY {
                        self.poll();
                    }
                    self.add(Operation::Copy { to, from, cells: a as u32 });
                }
            }
            Op::Widen => {
                let place = self.pop_place();
                let integer = self.load(place, Class::Int);
                let real = self.add(Operation::Unary(UnaryOp::ToReal, integer));
                self.store(place, real, Some(Class::Real));
            }

            Op::New => {
                let stack_top = self.next_operand_cell().moved(-1);
                self.push(Operation::New { cells: a as u32, stack_top, depth: self.depth() });
            }
            Op::Delete => {
                let pointer = self.pop(Class::Int);
                self.add(Operation::Delete(pointer, a as u32));
            }
            Op::Deref => {
                let pointer = self.pop(Class::Int);
                let header = self.add(Operation::Follow(pointer, a as u32));
                self.push_place(Place::new(Pointer::Computed(header), 1, Object::Heap));
            }

            Op::NegInt => self.unary(UnaryOp::NegInt, taken),
            Op::NegReal => self.unary(UnaryOp::NegReal, taken),
            Op::ToReal => self.unary(UnaryOp::ToReal, taken),
            Op::ToInt => self.unary(UnaryOp::ToInt, taken),
            Op::Not => self.unary(UnaryOp::Not, taken),
            Op::ToRealUnder => {
                let top = self.pop(Class::Real);
                self.unary(UnaryOp::ToReal, Class::Int);
                self.push_value(top);
            }

            Op::AddInt => self.binary(Binary::AddInt, taken),
            Op::SubInt => self.binary(Binary::SubInt, taken),
            Op::MulInt => self.binary(Binary::MulInt, taken),
            Op::DivInt => self.binary(Binary::Divide(Division::Quotient), taken),
            Op::Rem => self.binary(Binary::Divide(Division::Remainder), taken),
            Op::Mod => self.binary(Binary::Divide(Division::Modulus), taken),
            Op::AddReal => self.binary(Binary::AddReal, taken),
            Op::SubReal => self.binary(Binary::SubReal, taken),
            Op::MulReal => self.binary(Binary::MulReal, taken),
            Op::DivReal => self.binary(Binary::DivReal, taken),
            Op::EqInt => self.binary(Binary::CompareInt(Equal), taken),
            Op::NeInt => self.binary(Binary::CompareInt(NotEqual), taken),
            Op::LtInt => self.binary(Binary::CompareInt(Less), taken),
            Op::LeInt => self.binary(Binary::CompareInt(LessOrEqual), taken),
            Op::GtInt => self.binary(Binary::CompareInt(Greater), taken),
            Op::GeInt => self.binary(Binary::CompareInt(GreaterOrEqual), taken),
            Op::EqReal => self.binary(Binary::CompareReal(Equal), taken),
            Op::NeReal => self.binary(Binary::CompareReal(NotEqual), taken),
            Op::LtReal => self.binary(Binary::CompareReal(Less), taken),
            Op::LeReal => self.binary(Binary::CompareReal(LessOrEqual), taken),
            Op::GtReal => self.binary(Binary::CompareReal(Greater), taken),
            Op::GeReal => self.binary(Binary::CompareReal(GreaterOrEqual), taken),
            Op::And => self.binary(Binary::And, taken),
            Op::Or => self.binary(Binary::Or, taken),

            any_pascal_instruction!() => self.pascal_operation(instruction),
            any_routine!() => self.routine(instruction),
            Op::Jump | Op::JumpIfFalse | Op::JumpIfTrue | Op::Call | Op::Return | Op::Stop => {
                unreachable!("{op:?} changes the flow of control")
            }
        }
    }

    pub(super) fn unary(&mut self, op: UnaryOp, class: Class) {
        let operand = self.pop(class);
        self.push(match (op, self.graph.constant(operand)) {
            (UnaryOp::NegInt, Some(constant)) => Operation::Int(constant.wrapping_neg()),
            (UnaryOp::ToReal, Some(constant)) => Operation::Real((constant as f64).to_bits()),
            _ => Operation::Unary(op, operand),
        });
    }

    pub(super) fn binary(&mut self, op: BinaryOp, class: Class) {
        let (right, left) = (self.pop(class), self.pop(class));
        self.push(Operation::Binary(op, left, right));
    }

    /// The level of the frame and the cell that an instruction names.
    pub(super) fn named(&self, instruction: Instruction) -> (u8, u32) {
        instruction.cell(self.level()).expect("the instruction names a cell")
    }

    pub(super) fn named_cell(&mut self, instruction: Instruction) -> Place {
        let (level, number) = self.named(instruction);
        self.cell(level, number)
    }

    /// Where the reference or span parameter that an instruction names leads.
    pub(super) fn reference(&mut self, instruction: Instruction) -> Place {
        let (level, number) = self.named(instruction);
        if let Scope::Inlined(_) = self.frame_at(level).0 {
            return self.frame.references[number as usize].expect("the verifier saw a reference parameter");
        }
        let parameter = self.cell(level, number);
        let address = self.load(parameter, Class::Int);
        let owner = self.module.procedure(self.module.ancestor(self.frame.procedure, level));
        let may_be_single =
            matches!(owner.params[number as usize], Param::Reference { extent: 1 } | Param::Span);
        let target = if may_be_single { Target::Unknown } else { Target::Memory(Object::Any) };
        Place { pointer: Pointer::Computed(address), offset: 0, target }
    }

    /// Checks an index, and gives its element, of `stride` bytes.
    pub(super) fn index(&mut self, array: Place, index: Value, bounds: Bounds, stride: u64) -> Place {
        self.add(Operation::CheckIndex(index, bounds));
        if bounds.high <= bounds.low || stride == 0 {
            array
        } else {
            self.element(array, index, bounds.low, stride)
        }
    }

    /// An element of `stride` bytes, in an array that starts with the index `first`.
    pub(super) fn element(&mut self, array: Place, index: Value, first: i64, stride: u64) -> Place {
        let scaled = |index: i64| index.wrapping_sub(first).wrapping_mul(stride as i64);
        match self.graph.constant(index) {
            Some(constant) => array.moved_bytes(scaled(constant)),
            None => {
                // The neighbours `a[i - 1]` and `a[i + 1]` then share the address of `a[i]`.
                let (index, shift) = self.graph.as_sum_with_constant(index).unwrap_or((index, 0));
                let pointer =
                    Pointer::Computed(self.add(Operation::Element { array: array.pointer, index, stride }));
                Place { pointer, ..array.moved_bytes(scaled(shift)) }
            }
        }
    }
}
