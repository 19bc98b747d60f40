//! The instructions that do not change the flow of control.

use super::{Lowering, Operand};
use crate::jit::ir::*;
use crate::pcode::{Instruction, Op, Param, Role, StackType, any_routine};

/// Straight code that copies more cells than this, again and again, can outlast a time limit.
const LONG_COPY: i64 = 1000;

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
            Op::Reference | Op::ReferenceOuter => self.reference(instruction),

            Op::Field => {
                let place = self.pop_place();
                self.push_place(place.moved(a));
            }
            Op::Index => self.index(Bounds { low: a, high: b }, c as u32),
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

            any_routine!() => self.routine(instruction),
            Op::Jump | Op::JumpIfFalse | Op::JumpIfTrue | Op::Call | Op::Return | Op::Stop => {
                unreachable!("{op:?} changes the flow of control")
            }
        }
    }

    fn unary(&mut self, op: UnaryOp, class: Class) {
        let operand = self.pop(class);
        self.push(match (op, self.graph.constant(operand)) {
            (UnaryOp::NegInt, Some(constant)) => Operation::Int(constant.wrapping_neg()),
            (UnaryOp::ToReal, Some(constant)) => Operation::Real((constant as f64).to_bits()),
            _ => Operation::Unary(op, operand),
        });
    }

    fn binary(&mut self, op: BinaryOp, class: Class) {
        let (right, left) = (self.pop(class), self.pop(class));
        self.push(Operation::Binary(op, left, right));
    }

    /// The level of the frame and the cell that an instruction names.
    fn named(&self, instruction: Instruction) -> (u8, u32) {
        instruction.cell(self.level()).expect("the instruction names a cell")
    }

    fn named_cell(&mut self, instruction: Instruction) -> Place {
        let (level, number) = self.named(instruction);
        self.cell(level, number)
    }

    fn reference(&mut self, instruction: Instruction) {
        let (level, number) = self.named(instruction);
        if let Scope::Inlined(_) = self.frame_at(level).0 {
            let place =
                self.frame.references[number as usize].expect("the verifier saw a reference parameter");
            return self.push_place(place);
        }
        let parameter = self.cell(level, number);
        let address = self.load(parameter, Class::Int);
        let owner = self.module.procedure(self.module.ancestor(self.frame.procedure, level));
        let is_single = owner.params[number as usize] == Param::Reference { extent: 1 };
        let target = if is_single { Target::Unknown } else { Target::Memory(Object::Any) };
        self.push_place(Place { pointer: Pointer::Computed(address), offset: 0, target });
    }

    fn index(&mut self, bounds: Bounds, stride: u32) {
        let (index, array) = (self.pop(Class::Int), self.pop_place());
        self.add(Operation::CheckIndex(index, bounds));
        let scaled = |index: i64| index.wrapping_sub(bounds.low).wrapping_mul(stride.into());
        let element = match self.graph.constant(index) {
            _ if bounds.high <= bounds.low || stride == 0 => array,
            Some(constant) => array.moved(scaled(constant)),
            None => {
                // The neighbours `a[i - 1]` and `a[i + 1]` then share the address of `a[i]`.
                let (index, shift) = self.split_constant(index);
                let pointer =
                    Pointer::Computed(self.add(Operation::Element { array: array.pointer, index, stride }));
                Place { pointer, ..array.moved(scaled(shift)) }
            }
        };
        self.push_place(element);
    }

    /// A value as another value plus a constant.
    fn split_constant(&self, value: Value) -> (Value, i64) {
        if let Operation::Binary(op @ (BinaryOp::AddInt | BinaryOp::SubInt), left, right) =
            *self.graph.operation(value)
            && let Some(constant) = self.graph.constant(right)
        {
            return (left, if op == BinaryOp::AddInt { constant } else { constant.wrapping_neg() });
        }
        (value, 0)
    }

    fn routine(&mut self, instruction: Instruction) {
        let description = instruction.op.describe();
        let mut call = RoutineCall { op: instruction.op, words: Vec::new(), references: Vec::new() };
        for &popped in description.pops.iter().rev() {
            let operand = match popped {
                StackType::Address => Operand::Place(self.pop_place()),
                StackType::Int | StackType::Real | StackType::Any => self.pop_operand(Class::of(popped)),
            };
            if let Operand::Place(place) = operand {
                call.references.push(place.target);
            }
            call.words.push(self.bits(operand));
        }
        for (&role, &operand) in description.operands.iter().zip(&instruction.operands).rev() {
            call.words.push(if role == Role::Local {
                let place = self.named_cell(instruction);
                self.load(place, Class::Int)
            } else {
                self.add(Operation::Int(operand))
            });
        }
        call.words.reverse();
        let result = self.add(Operation::Routine(Box::new(call)));
        if !description.pushes.is_empty() {
            self.push_value(result);
        }
    }
}
