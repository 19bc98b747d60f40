//! The sanitizer: finds mistakes that the languages give a meaning to, and objects that are never deleted.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::inspect::{Inspector, visible_frames};
use super::shadow::Shadow;
use super::values::Values;
use crate::interp::{Access, Step, Stepper};
use crate::pcode::debug::Position;
use crate::pcode::text::Mnemonics;
use crate::pcode::{Address, Instruction, Op, Param, StackType, Verified};
use crate::runtime::{Fault, FaultKind, Location, RunError};

/// Objects that one `new` made and nothing deleted.
#[derive(Debug)]
pub(crate) struct Leak {
    pub address: Address,
    pub position: Option<Position>,
    pub objects: u64,
}

/// The pointer to the heap object that an address lies in, or 0 if it lies in a frame. The address alone
/// would not tell an object from the next one that gets its space.
type Owner = u64;

#[derive(Default)]
pub(super) struct Sanitizer {
    assigned: Shadow,
    /// The owner of each value on the operand stacks, which is 0 for a number.
    operands: Vec<Owner>,
    /// The owner of the address in each reference parameter's cell.
    references: FxHashMap<Location, Owner>,
    /// The `new` that made each live object.
    objects: FxHashMap<u64, Address>,
}

impl Sanitizer {
    /// Runs the next instruction, unless it is a mistake.
    pub fn step(&mut self, stepper: &mut Stepper<'_>) -> Step {
        let (address, instruction, access) = (stepper.address(), stepper.instruction(), stepper.access());
        let runtime = stepper.runtime();
        if let Some((kind, message)) = self.mistake(stepper, instruction.op, access) {
            let fault = Fault::new(runtime.module, kind, message, &stepper.trail().collect::<Vec<_>>());
            return Step::Failed(runtime.conclude().err().unwrap_or(RunError::Fault(fault)));
        }
        let top = if self.operands.is_empty() { 0 } else { stepper.operand(0) };
        let step = stepper.step();
        if matches!(step, Step::Ran) {
            match (instruction.op, access) {
                (Op::Copy, Access { reads: Some((from, cells)), writes: Some((to, _)) }) => {
                    self.assigned.copy(from, to, cells);
                }
                (Op::Widen, _) => {}
                (_, Access { writes: Some((place, _)), .. }) => self.assigned.set(place),
                _ => {}
            }
            self.follow(stepper, address, instruction, top);
        }
        step
    }

    fn mistake(&self, stepper: &Stepper<'_>, op: Op, access: Access) -> Option<(FaultKind, String)> {
        if access.reads.or(access.writes).is_none() {
            return overflow(stepper, op)
                .map(|sum| (FaultKind::Overflow, format!("integer overflow in {sum}")));
        }
        let operands = op.describe().pops.iter().rev().zip(self.operands.iter().rev());
        let mut owners = operands.filter(|(kind, owner)| **kind == StackType::Address && **owner != 0);
        if owners.any(|(_, &owner)| stepper.runtime().object(owner).is_none()) {
            return Some((FaultKind::Deleted, "using a deleted object through a reference to it".to_owned()));
        }
        let (place, _) =
            access.reads.filter(|_| !matches!(op, Op::Copy | Op::Widen | Op::ListReal | Op::ListBool))?;
        (!self.assigned.get(place)).then(|| (FaultKind::Unassigned, never_assigned(stepper)))
    }

    /// Keeps up with the stack, frames and heap after an instruction, before which `top` was on top.
    fn follow(&mut self, stepper: &Stepper<'_>, address: Address, instruction: Instruction, top: u64) {
        let (runtime, [operand, ..]) = (stepper.runtime(), instruction.operands);
        let description = instruction.op.describe();
        let below = self.operands.len() - description.pops.len();
        let owner = match instruction.op {
            Op::Deref => top,
            Op::Field | Op::Index | Op::Dup => self.operands[below],
            Op::Reference | Op::ReferenceOuter => {
                let level = runtime.module.facts(runtime.module.procedure_at(address)).level;
                let (level, cell) = instruction.cell(level).expect("it names a parameter");
                self.references[&stepper.frame_of(level).offset(cell.into())]
            }
            Op::Call => return self.enter(stepper, operand as u32),
            Op::New => {
                let pointer = stepper.operand(0);
                self.objects.insert(pointer, address);
                runtime.object(pointer).inspect(|&place| self.assigned.clear(place, operand as u32));
                0
            }
            Op::Delete => {
                self.objects.remove(&top);
                0
            }
            _ => 0,
        };
        self.operands.truncate(below);
        self.operands.resize(below + description.pushes.len(), owner);
    }

    /// In a new frame only the parameters are assigned.
    fn enter(&mut self, stepper: &Stepper<'_>, index: u32) {
        let module = stepper.runtime().module;
        let (procedure, frame) = (module.procedure(index), stepper.frame_of(module.facts(index).level));
        self.assigned.clear(frame, procedure.cells);
        let arguments = self.operands.drain(self.operands.len() - procedure.params.len()..);
        for (cell, (param, owner)) in (0..).zip(procedure.params.iter().zip(arguments)) {
            match param {
                Param::Reference { .. } => drop(self.references.insert(frame.offset(cell), owner)),
                Param::Int | Param::Real => self.assigned.set(frame.offset(cell)),
            }
        }
    }

    /// The objects that are alive, by where they were made.
    pub fn leaks(self, module: &Verified) -> Vec<Leak> {
        let mut counts = BTreeMap::new();
        self.objects.into_values().for_each(|address| *counts.entry(address).or_default() += 1);
        let addresses: Vec<Address> = counts.keys().copied().collect();
        let positions =
            module.debug.as_ref().map(|debug| debug.positions.find(&addresses)).unwrap_or_default();
        let leak = |(index, (address, objects))| Leak {
            address,
            position: positions.get::<usize>(index).copied().flatten(),
            objects,
        };
        let mut leaks: Vec<Leak> = counts.into_iter().enumerate().map(leak).collect();
        leaks.sort_by_key(|leak| leak.position);
        leaks
    }
}

/// The operation that the next instruction does, if its result does not fit.
fn overflow(stepper: &Stepper<'_>, op: Op) -> Option<String> {
    let operand = |below| stepper.operand(below) as i64;
    let (sign, exact) = match op {
        Op::AddInt => ('+', operand(1).checked_add(operand(0))),
        Op::SubInt => ('-', operand(1).checked_sub(operand(0))),
        Op::MulInt => ('*', operand(1).checked_mul(operand(0))),
        Op::DivInt if operand(0) != 0 => ('/', operand(1).checked_div(operand(0))),
        Op::NegInt => return (operand(0) == i64::MIN).then(|| format!("-({})", i64::MIN)),
        _ => return None,
    };
    exact.is_none().then(|| format!("{} {sign} {}", operand(1), operand(0)))
}

/// Names what the next instruction reads.
fn never_assigned(stepper: &Stepper<'_>) -> String {
    /// How many variables and objects are looked through for a pointer to it.
    const SEARCHED: usize = 1000;
    let runtime = stepper.runtime();
    let inspector = Inspector::new(runtime.module, Mnemonics::default());
    let values = Values { inspector: &inspector, runtime, changes: &[], room: 200 };
    values.reachable(&visible_frames(stepper), SEARCHED);
    let [item, _] = inspector.touched(stepper);
    let what = match item {
        Some(item) if item.name.starts_with('@') => {
            match item.name.trim_start_matches(|c| !matches!(c, '.' | '[')) {
                "" => "a heap object".to_owned(),
                selectors => format!("`{selectors}` of a heap object"),
            }
        }
        Some(item) if item.ty.is_some() || matches!(item.place, Location::Frames(_)) => {
            format!("`{}`", item.name)
        }
        _ => "a cell of a heap object".to_owned(),
    };
    format!("unassigned value: {what} is read, but was never assigned")
}
