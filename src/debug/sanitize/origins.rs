//! Where each address on the operand stacks, and in each reference parameter, has come from.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::variants::PartKey;
use crate::debug::inspect::reached_byte;
use crate::interp::Stepper;
use crate::pcode::{Address, AddressSource, Instruction, Param, Reach, StackType};
use crate::runtime::{Location, Runtime};

#[derive(Clone, Debug, Default)]
pub(super) struct Origin {
    /// The pointer to the object of `new` that the address lies in, or else 0. The address alone would not tell an
    /// object from the next one that gets its space.
    pub pointer: u64,
    /// The instruction that followed that pointer.
    pub followed_at: Address,
    /// The innermost variant part that the way to the address has led through.
    pub within: Option<Rc<Within>>,
}

#[derive(Debug)]
pub(super) struct Within {
    pub part: PartKey,
    pub outer: Option<Rc<Within>>,
}

impl Origin {
    pub fn leads_through(&self, part: PartKey) -> bool {
        std::iter::successors(self.within.as_deref(), |within| within.outer.as_deref())
            .any(|it| it.part == part)
    }

    /// Whether cells of this origin have flags. The elements of a dynamic array and the characters of a long string
    /// have none, since they always have a value.
    pub fn has_flags(&self, place: Location) -> bool {
        self.pointer != 0 || matches!(place, Location::Frames(_))
    }
}

/// Cells that an instruction reaches.
#[derive(Clone, Debug)]
pub(super) struct Run {
    pub start: Location,
    pub cells: u32,
    /// The one byte of the cell that it reaches, if not all.
    pub byte: Option<u8>,
    pub origin: Origin,
}

impl Run {
    pub fn has_flags(&self) -> bool {
        self.origin.has_flags(self.start)
    }

    /// Whether the cells lie in a deleted object.
    pub fn dangles(&self, runtime: &Runtime<'_>) -> bool {
        self.origin.pointer != 0 && runtime.object(self.origin.pointer).is_none()
    }
}

#[derive(Default)]
pub(super) struct Origins {
    /// One for each slot of the operand stacks.
    operands: Vec<Origin>,
    /// By the cell of the parameter.
    parameters: FxHashMap<Location, Origin>,
}

impl Origins {
    /// Replaces `runs` with those that the next instruction reaches in this way.
    pub fn find_runs(
        &self,
        stepper: &Stepper<'_>,
        instruction: Instruction,
        reach: Option<Reach>,
        runs: &mut Vec<Run>,
    ) {
        runs.clear();
        let Some(reach) = reach else { return };
        let description = instruction.op.describe();
        let deepest = self.operands.len() - description.pops.len();
        for (index, (start, cells)) in stepper.reached(reach).enumerate() {
            let slot = match reach {
                Reach::Named => None,
                Reach::Indirect(depth) | Reach::Block(depth) => {
                    Some(self.operands.len() - 1 - usize::from(depth))
                }
                Reach::Byte => Some(deepest),
                Reach::Arguments(positions) => Some(deepest + description.slot_of(positions[index])),
            };
            let origin = slot.map(|slot| self.operands[slot].clone()).unwrap_or_default();
            runs.push(Run { start, cells, byte: reached_byte(stepper, reach), origin });
        }
    }

    pub fn of_parameter(&self, cell: Location) -> Origin {
        self.parameters.get(&cell).cloned().unwrap_or_default()
    }

    /// Changes the origin of the address under the values that a mark pops, of which the mark got a copy.
    pub fn replace_marked(&mut self, mark: Instruction, origin: Origin) {
        if let Some(slot) = self.operands.len().checked_sub(mark.op.describe().pops.len() + 1) {
            self.operands[slot].within = origin.within;
        }
    }

    /// Keeps up with an instruction that is no call. It took `popped` slots, of which `top` was the top.
    pub fn follow(
        &mut self,
        stepper: &Stepper<'_>,
        address: Address,
        instruction: Instruction,
        popped: usize,
        top: u64,
    ) {
        let (module, pushes) = (stepper.runtime().module, Stepper::pushes(instruction));
        let deepest = self.operands.len() - popped;
        let origin = match instruction.op.effects().address {
            Some(AddressSource::Object) => Origin { pointer: top, followed_at: address, within: None },
            Some(AddressSource::Parameter) => {
                let level = module.facts(module.procedure_at(address)).level;
                let (level, cell) = instruction.cell(level).expect("it names a parameter");
                self.of_parameter(stepper.frame_of(level).offset(cell.into()))
            }
            Some(AddressSource::Variable) => Origin::default(),
            // Any other address or span is a part of the deepest value that was popped, or a copy of it.
            _ if matches!(pushes.first(), Some(StackType::Address | StackType::Span | StackType::Any)) => {
                self.operands.get(deepest).cloned().unwrap_or_default()
            }
            _ => Origin::default(),
        };
        self.operands.truncate(deepest);
        self.operands.resize(deepest + pushes.len(), origin);
    }

    /// Moves the origins of a call's arguments into the frame that it has just made.
    pub fn enter(&mut self, stepper: &Stepper<'_>, procedure: u32, popped: usize) {
        let module = stepper.runtime().module;
        let frame = stepper.frame_of(module.facts(procedure).level);
        let arguments = self.operands.drain(self.operands.len() - popped..);
        for (cell, (param, origin)) in (0..).zip(module.procedure(procedure).params.iter().zip(arguments)) {
            if let Param::Reference { .. } | Param::Span = param {
                self.parameters.insert(frame.offset(cell), origin);
            }
        }
    }
}
