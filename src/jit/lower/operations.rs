//! The instructions that do not change the flow of control, and the symbolic stack that they work on.

use super::{Lowering, Operand};
use crate::jit::ir::*;
use crate::pcode::{Instruction, Op, Param};

impl Lowering<'_> {
    pub(super) fn operation(&mut self, instruction: Instruction) {
        let Instruction { op, operands: [a, b, c] } = instruction;
        let description = op.describe();
        let taken = description.pops.last().map_or(Class::Int, |&kind| Class::of(kind));
        let given = description.pushes.last().map_or(Class::Int, |&kind| Class::of(kind));
        if let Some((level, number)) = instruction.cell(self.module.facts(self.frame.procedure).level) {
            return self.variable(
                instruction,
                level,
                number,
                if description.pops.is_empty() { given } else { taken },
            );
        }
        match op {
            Op::PushInt => self.push(Kind::Int(a)),
            Op::PushReal => self.push(Kind::Real(a as u64)),
            Op::Pop => drop(self.pop_operand(Class::Int)),
            Op::Dup => {
                let top = self.pop_operand(Class::Int);
                self.frame.stack.extend([top; 2]);
            }
            Op::Field => {
                let place = self.pop_place();
                self.push_place(place.moved(a));
            }
            Op::Index => self.index(a, b, c as u32),
            Op::LoadIndirectInt | Op::LoadIndirectReal => {
                let place = self.pop_place();
                let value = self.load(place, given);
                self.frame.stack.push(Operand::Value(value));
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
                    self.add(Kind::Copy { to, from, cells: a as u32 });
                }
            }
            Op::Widen => {
                let place = self.pop_place();
                let integer = self.load(place, Class::Int);
                let real = self.add(Kind::Unary(Op::ToReal, integer));
                self.store(place, real, Some(Class::Real));
            }
            Op::New => {
                self.push(Kind::New { cells: a as u32, stack_top: self.next_operand_cell().moved(-1) })
            }
            Op::Delete => {
                let pointer = self.pop(Class::Int);
                self.add(Kind::Delete(pointer, a as u32));
            }
            Op::Deref => {
                let pointer = self.pop(Class::Int);
                let header = self.add(Kind::Follow(pointer, a as u32));
                self.push_place(Place::new(Pointer::Computed(header), 1));
            }
            Op::ReadInt | Op::ReadReal | Op::ReadBool => {
                let place = self.next_operand_cell();
                self.add(Kind::Read(op, place));
                self.push(Kind::Load(place, given));
            }
            Op::WriteInt | Op::WriteReal | Op::WriteBool => {
                let value = self.pop(taken);
                self.add(Kind::Write(op, 0, value));
            }
            Op::ToRealUnder => {
                let (top, under) = (self.pop(Class::Real), self.pop(Class::Int));
                self.push(Kind::Unary(Op::ToReal, under));
                self.frame.stack.push(Operand::Value(top));
            }
            _ if description.pops.len() == 1 => {
                let operand = self.pop(taken);
                self.push(match (op, &self.graph.nodes[operand].kind) {
                    (Op::NegInt, Kind::Int(constant)) => Kind::Int(constant.wrapping_neg()),
                    (Op::ToReal, &Kind::Int(constant)) => Kind::Real((constant as f64).to_bits()),
                    _ => Kind::Unary(op, operand),
                });
            }
            _ => {
                let (right, left) = (self.pop(taken), self.pop(taken));
                self.push(Kind::Binary(op, left, right));
            }
        }
    }

    /// An instruction that names cell `number` of the frame at `level`.
    fn variable(&mut self, instruction: Instruction, level: u8, number: u32, class: Class) {
        let op = instruction.op;
        match (op, instruction.exposed_cells()) {
            (Op::LoadInt | Op::LoadGlobalInt | Op::LoadOuterInt, _)
                if let Some(value) = self.constant(level, number) =>
            {
                self.push(Kind::Int(value));
            }
            (_, Some(1)) => {
                let place = self.cell(level, number);
                self.push_place(place);
            }
            (_, Some(_)) => self.push_place(self.frame_at(level).1.moved(number.into())),
            (Op::Reference | Op::ReferenceOuter, _) => {
                let place = self.reference(level, number);
                self.push_place(place);
            }
            (Op::ListReal | Op::ListBool, _) => {
                let place = self.cell(level, number);
                let value = self.load(place, if op == Op::ListReal { Class::Real } else { Class::Int });
                self.add(Kind::Write(op, instruction.operands[1] as u32, value));
            }
            _ => {
                let (place, description) = (self.cell(level, number), op.describe());
                let value = if description.pops.is_empty() {
                    self.load(place, class)
                } else {
                    let value = self.pop(class);
                    self.store(place, value, Some(class));
                    value
                };
                if !description.pushes.is_empty() {
                    self.frame.stack.push(Operand::Value(value));
                }
            }
        }
    }

    /// The integer that a variable is known to hold here.
    fn constant(&self, level: u8, number: u32) -> Option<i64> {
        let owner = self.module.ancestor(self.frame.procedure, level);
        let constant = self.survey.summary(owner).constants.get(&number)?;
        let is_assigned = if owner == self.frame.procedure {
            self.address > constant.assigned_at
        } else {
            constant.precedes_calls
        };
        is_assigned.then_some(constant.value)
    }

    fn reference(&mut self, level: u8, number: u32) -> Place {
        if let Scope::Inlined(_) = self.frame_at(level).0 {
            return self.frame.references[number as usize].expect("the verifier saw a reference parameter");
        }
        let parameter = self.cell(level, number);
        let address = self.load(parameter, Class::Int);
        let owner = self.module.procedure(self.module.ancestor(self.frame.procedure, level));
        let single = owner.params[number as usize] == Param::Reference { extent: 1 };
        let target = if single { Target::Unknown } else { Target::Memory };
        Place { pointer: Pointer::Computed(address), offset: 0, target }
    }

    fn index(&mut self, low: i64, high: i64, stride: u32) {
        let (index, array) = (self.pop(Class::Int), self.pop_place());
        self.add(Kind::CheckIndex { index, low, high });
        let scaled = |index: i64| index.wrapping_mul(stride.into());
        let element = match self.graph.nodes[index].kind {
            _ if high <= low || stride == 0 => array,
            Kind::Int(constant) => array.moved(scaled(constant.wrapping_sub(low))),
            _ => {
                // The neighbours `a[i - 1]` and `a[i + 1]` then share the address of `a[i]`.
                let (index, shift) = self.split_constant(index);
                let pointer =
                    Pointer::Computed(self.add(Kind::Element { array: array.pointer, index, stride }));
                Place { pointer, ..array.moved(scaled(shift.wrapping_sub(low))) }
            }
        };
        self.push_place(element);
    }

    /// A value as another value plus a constant.
    fn split_constant(&self, value: Value) -> (Value, i64) {
        if let Kind::Binary(op @ (Op::AddInt | Op::SubInt), left, right) = self.graph.nodes[value].kind
            && let Kind::Int(constant) = self.graph.nodes[right].kind
        {
            return (left, if op == Op::AddInt { constant } else { constant.wrapping_neg() });
        }
        (value, 0)
    }

    /// The frame of the procedure at `level` that is or encloses the current one.
    ///
    /// A procedure with nested ones is never inlined, so an inlined frame is only ever its own code's.
    fn frame_at(&self, level: u8) -> (Scope, Place) {
        let level_of = |procedure: u32| self.module.facts(procedure).level;
        if self.frame.instance != 0 && level == level_of(self.frame.procedure) {
            return (Scope::Inlined(self.frame.instance), self.frame.start);
        }
        let own = level == level_of(self.unit.procedure);
        let pointer = match level {
            0 => Pointer::Globals,
            _ if own => Pointer::Frame,
            _ => Pointer::Display(level),
        };
        (if own { Scope::Own } else { Scope::Enclosing(level) }, Place::new(pointer, 0))
    }

    /// The place of one variable.
    pub(super) fn cell(&mut self, level: u8, number: u32) -> Place {
        let (scope, frame) = self.frame_at(level);
        let home = frame.moved(number.into());
        let id = *self.cells.entry((scope, number)).or_insert_with(|| {
            let exposure = self.survey.exposure(self.module.ancestor(self.frame.procedure, level), number);
            self.graph.cells.push(Cell { home, class: None, exposure, scope, number });
            self.graph.cells.len() - 1
        });
        Place { target: Target::Cell(id), ..home }
    }

    fn load(&mut self, place: Place, class: Class) -> Value {
        let Target::Cell(cell) = place.target else { return self.add(Kind::Load(place, class)) };
        self.graph.cells[cell].class.get_or_insert(class);
        self.add(Kind::Get(cell))
    }

    pub(super) fn store(&mut self, place: Place, value: Value, class: Option<Class>) {
        if let Target::Cell(cell) = place.target {
            let known = &mut self.graph.cells[cell].class;
            *known = known.or(class);
            self.add(Kind::Set(cell, value));
        } else {
            self.add(Kind::Store(place, value));
        }
    }

    fn push(&mut self, kind: Kind) {
        let value = self.add(kind);
        self.frame.stack.push(Operand::Value(value));
    }

    fn push_place(&mut self, place: Place) {
        self.frame.stack.push(Operand::Place(place));
    }

    fn pop_operand(&mut self, class: Class) -> Operand {
        self.frame.stack.pop().unwrap_or_else(|| {
            self.frame.spilled -= 1;
            Operand::Value(self.add(Kind::Load(self.next_operand_cell(), class)))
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
                Place::new(Pointer::Computed(address), 0)
            }
        }
    }

    pub(super) fn bits(&mut self, operand: Operand) -> Value {
        match operand {
            Operand::Value(value) => value,
            Operand::Place(place) => self.add(Kind::AddressOf(place)),
        }
    }

    /// Where the interpreter would keep the next value that is pushed.
    pub(super) fn next_operand_cell(&self) -> Place {
        let cells = self.module.procedure(self.frame.procedure).cells;
        self.frame.start.moved(i64::from(cells) + 1 + i64::from(self.frame.stack_depth()))
    }

    /// Moves the whole operand stack to memory.
    pub(super) fn spill(&mut self) {
        for operand in std::mem::take(&mut self.frame.stack) {
            let value = self.bits(operand);
            self.add(Kind::Store(self.next_operand_cell(), value));
            self.frame.spilled += 1;
        }
    }
}
