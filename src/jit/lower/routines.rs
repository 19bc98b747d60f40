//! Routines, whose work the runtime does.

use super::{Lowering, Operand};
use crate::jit::ir::*;
use crate::pcode::{Instruction, Layout, Op, Role, StackType};

impl Lowering<'_> {
    pub(super) fn routine(&mut self, instruction: Instruction) {
        let description = instruction.op.describe();
        let mut call = RoutineCall {
            op: instruction.op,
            words: Vec::new(),
            read: Vec::new(),
            written: Vec::new(),
            stack_top: self.next_operand_cell().moved(-1),
            depth: self.depth(),
            quick_path: None,
        };
        for (slot, &popped) in description.pops.iter().enumerate().rev() {
            let operand = match popped {
                StackType::Address | StackType::View | StackType::Span => Operand::Place(self.pop_place()),
                StackType::Int | StackType::Real | StackType::Size | StackType::Any => {
                    self.pop_operand(Class::of(popped))
                }
            };
            if let Operand::Place(place) = operand {
                let is_written = description.goes_through(description.effects.writes, slot);
                if is_written { &mut call.written } else { &mut call.read }.push(place.target);
            }
            call.words.push(self.bits(operand));
        }
        for (&role, &operand) in description.operands.iter().zip(&instruction.operands).rev() {
            call.words.push(if role == Role::Local {
                let place = self.named_cell(instruction);
                self.load(place, Class::Int)
            } else {
                self.int(operand)
            });
        }
        call.words.reverse();
        call.quick_path = self.quick_path(instruction, &call.words);
        let arguments: Vec<Target> = call.read.iter().chain(&call.written).copied().collect();
        let result = self.add(Operation::Routine(Box::new(call)));
        match description.pushes {
            [] => {}
            [_] => self.push_value(result),
            // A view or span may be a part of any argument.
            _ => {
                arguments.iter().for_each(|&target| self.pin(target));
                let target = if arguments.contains(&Target::Unknown) {
                    Target::Unknown
                } else {
                    Target::Memory(Object::Any)
                };
                self.push_place(Place { pointer: Pointer::Computed(result), offset: 0, target });
                self.push(Operation::SecondResult(result));
            }
        }
    }

    fn quick_path(
        &self,
        Instruction { op, operands: [layout, ..] }: Instruction,
        words: &[Value],
    ) -> Option<QuickPath> {
        let is_one_pointer = || {
            matches!(self.module.layouts[layout as usize], Layout::LongString | Layout::DynamicArray { .. })
        };
        let is_one = |size: Value| self.graph.constant(size) == Some(1);
        Some(match (op, words) {
            _ if !self.unit.tier.is_optimised() => return None,
            (Op::Retain, _) if is_one_pointer() => QuickPath::Retain,
            (Op::Release, _) if is_one_pointer() => QuickPath::Release,
            (Op::Share, _) => QuickPath::Share,
            (Op::LongUnique, _) => QuickPath::Unique,
            (Op::LongAppend, &[.., size]) if is_one(size) => QuickPath::AppendToLong,
            (Op::ShortAppend, &[_, bytes, _, size])
                if is_one(size)
                    && let Some(bytes @ 2..=256) = self.graph.constant(bytes) =>
            {
                QuickPath::AppendToShort { capacity: bytes - 1 }
            }
            (Op::TextEqual, _) => QuickPath::Unequal,
            _ => return None,
        })
    }
}
