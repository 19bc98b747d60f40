//! The sanitizer: finds mistakes that the languages give a meaning to, and objects that are never deleted.

use std::collections::BTreeMap;
use std::fmt;

use rustc_hash::FxHashMap;

use super::inspect::{Inspector, NamedCells, Root, visible_frames};
use super::shadow::Shadow;
use super::values::ValueSpeller;
use crate::interp::{Access, Step, Stepper};
use crate::messages::Locale;
use crate::messages::run::CodePlace;
use crate::messages::watch::Finding;
use crate::pcode::debug::Position;
use crate::pcode::text::Mnemonics;
use crate::pcode::{
    Address, AddressSource, Control, HeapUse, Instruction, Op, Param, Reach, StackType, Transfer, Wrapping,
};
use crate::runtime::{FaultKind, Location, RunError, Runtime};
use crate::source::escaped;

/// The objects that one `new` made and nothing deleted. It displays as `FILE:LINE:COLUMN: leak: MESSAGE`, in the
/// run's locale.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Leak {
    file: String,
    address: Address,
    position: Option<Position>,
    objects: u64,
    locale: Locale,
}

impl Leak {
    /// Where the `new` is in the source, unless the program was stripped.
    pub fn position(&self) -> Option<Position> {
        self.position
    }

    /// How many objects there are.
    pub fn objects(&self) -> u64 {
        self.objects
    }

    /// Names the file that the report starts with.
    pub(crate) fn set_file(&mut self, name: &str) {
        name.clone_into(&mut self.file);
    }
}

impl fmt::Display for Leak {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = &*escaped(&self.file);
        let place = match self.position {
            Some(Position { line, column }) => CodePlace::Source { file, line, column },
            None => CodePlace::Address(self.address),
        };
        if self.position.is_none() && !file.is_empty() {
            write!(f, "{file}: ")?;
        }
        write!(
            f,
            "{}: {}",
            place.text(self.locale),
            Finding::Leak { objects: self.objects }.text(self.locale)
        )
    }
}

/// What an instruction does with the values of the cells that it reaches.
enum DataFlow {
    /// It moves them, so each target is assigned if its source was.
    Moves { from: Location, to: Location, cells: u32 },
    /// It needs the cells that it `uses` to be assigned, and assigns those that it writes.
    Computes { uses: Option<(Location, u32)>, writes: Option<(Location, u32)> },
}

impl DataFlow {
    fn of(op: Op, Access { reads, writes }: Access) -> Self {
        let effects = op.effects();
        let is_listing = match effects.transfer {
            // tiny lists every variable at its end, whether or not the program has used it.
            Some(Transfer::Output) => effects.reads == Some(Reach::Named),
            Some(Transfer::Input | Transfer::Files) | None => false,
        };
        match (reads, writes) {
            (Some((from, cells)), Some((to, written))) if cells == written && !op.is_routine() => {
                Self::Moves { from, to, cells }
            }
            _ if is_listing => Self::Computes { uses: None, writes },
            _ => Self::Computes { uses: reads, writes },
        }
    }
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
        let (address, instruction, runtime) = (stepper.address(), stepper.instruction(), stepper.runtime());
        let flow = DataFlow::of(instruction.op, stepper.access());
        if let Some((kind, message)) = self.mistake(stepper, instruction.op, &flow) {
            // An instruction that fails counts as a step.
            runtime.limits.grant_steps(1);
            let fault = runtime.fault(kind, message, stepper.trail());
            return Step::Failed(runtime.conclude().err().unwrap_or(RunError::Fault(fault)));
        }
        let top = if self.operands.is_empty() { 0 } else { stepper.operand(0) };
        let step = stepper.step();
        if matches!(step, Step::Ran) {
            match flow {
                DataFlow::Moves { from, to, cells } => self.assigned.copy(from, to, cells),
                DataFlow::Computes { writes: Some((start, cells)), .. } => {
                    self.assigned.set_all(start, cells)
                }
                DataFlow::Computes { writes: None, .. } => {}
            }
            self.follow_heap(stepper, address, instruction, top);
            self.follow_stack(stepper, address, instruction, top);
        }
        step
    }

    fn mistake(&self, stepper: &Stepper<'_>, op: Op, flow: &DataFlow) -> Option<(FaultKind, String)> {
        let (effects, locale) = (op.effects(), stepper.runtime().locale);
        if let Some(arithmetic) = effects.wraps
            && let Some(operation) = overflow(stepper, arithmetic)
        {
            return Some((FaultKind::Overflow, Finding::Overflow(&operation).text(locale)));
        }
        if [effects.reads, effects.writes].into_iter().flatten().any(|reach| self.dangles(stepper, reach)) {
            return Some((FaultKind::Deleted, Finding::DeletedThroughReference.text(locale)));
        }
        if let &DataFlow::Computes { uses: Some((start, cells)), .. } = flow
            && !(0..cells).all(|cell| self.assigned.get(start.offset(cell.into())))
        {
            return Some((FaultKind::Unassigned, never_assigned(stepper)));
        }
        None
    }

    /// Whether the cells that the next instruction reaches in this way lie in a deleted object.
    fn dangles(&self, stepper: &Stepper<'_>, reach: Reach) -> bool {
        match reach {
            Reach::Named | Reach::Byte | Reach::Arguments(_) => false,
            Reach::Indirect(depth) | Reach::Block(depth) => {
                let owner = self.operands[self.operands.len() - 1 - usize::from(depth)];
                owner != 0 && stepper.runtime().object(owner).is_none()
            }
        }
    }

    /// Keeps up with the heap after an instruction, before which `top` was on top of the stack.
    fn follow_heap(&mut self, stepper: &Stepper<'_>, address: Address, instruction: Instruction, top: u64) {
        match instruction.op.effects().heap {
            Some(HeapUse::Allocates) => {
                let pointer = stepper.operand(0);
                self.objects.insert(pointer, address);
                if let Some(start) = stepper.runtime().object(pointer) {
                    self.assigned.clear(start, instruction.cells());
                }
            }
            Some(HeapUse::Deletes) => drop(self.objects.remove(&top)),
            Some(HeapUse::Follows | HeapUse::Reads | HeapUse::Manages) | None => {}
        }
    }

    /// Keeps up with the stack and the frames after an instruction, before which `top` was on top of the stack.
    fn follow_stack(&mut self, stepper: &Stepper<'_>, address: Address, instruction: Instruction, top: u64) {
        let (module, description) = (stepper.runtime().module, instruction.op.describe());
        match description.effects.control {
            Control::Call | Control::CallValue => {
                self.operands.truncate(self.operands.len() - description.pops.len());
                return self.enter(stepper, module.procedure_at(stepper.address()));
            }
            Control::Return | Control::JumpOut => return self.operands.truncate(stepper.all_slots()),
            Control::Next | Control::Jump | Control::Branch | Control::Stop => {}
        }
        let below = self.operands.len() - description.pops.len();
        let owner = match description.effects.address {
            Some(AddressSource::Object) => top,
            Some(AddressSource::Field | AddressSource::Element | AddressSource::Span) => self.operands[below],
            Some(AddressSource::Parameter) => {
                let level = module.facts(module.procedure_at(address)).level;
                let (level, cell) = instruction.cell(level).expect("it names a parameter");
                self.references[&stepper.frame_of(level).offset(cell.into())]
            }
            // Such a value is a copy of the one that was popped.
            None if description.pushes.contains(&StackType::Any) => self.operands[below],
            Some(AddressSource::Variable) | None => 0,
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
                Param::Reference { .. } | Param::Span => {
                    _ = self.references.insert(frame.offset(cell), owner)
                }
                Param::Int | Param::Real | Param::Size => self.assigned.set(frame.offset(cell)),
            }
        }
    }

    /// The objects that are alive, by where they were made.
    pub fn leaks(self, runtime: &Runtime<'_>) -> Vec<Leak> {
        let mut counts = BTreeMap::new();
        self.objects.into_values().for_each(|address| *counts.entry(address).or_default() += 1);
        let addresses: Vec<Address> = counts.keys().copied().collect();
        let (file, positions) = match &runtime.module.debug {
            Some(debug) => (debug.source_name.as_str(), debug.positions.find(&addresses)),
            None => ("", vec![None; addresses.len()]),
        };
        let leak = |((address, objects), position)| Leak {
            file: file.to_owned(),
            address,
            position,
            objects,
            locale: runtime.locale,
        };
        let mut leaks: Vec<Leak> = counts.into_iter().zip(positions).map(leak).collect();
        leaks.sort_by_key(|leak| leak.position);
        leaks
    }
}

/// The operation that the next instruction does, if its result does not fit.
fn overflow(stepper: &Stepper<'_>, arithmetic: Wrapping) -> Option<String> {
    let operand = |below| stepper.operand(below).cast_signed();
    let (sign, exact) = match arithmetic {
        Wrapping::Sum => ('+', operand(1).checked_add(operand(0))),
        Wrapping::Difference => ('-', operand(1).checked_sub(operand(0))),
        Wrapping::Product => ('*', operand(1).checked_mul(operand(0))),
        // A division by zero fails by itself.
        Wrapping::Quotient if operand(0) == 0 => return None,
        Wrapping::Quotient => ('/', operand(1).checked_div(operand(0))),
        Wrapping::Negation if operand(0) == i64::MIN => return Some(format!("-({})", i64::MIN)),
        Wrapping::Negation => return None,
    };
    if exact.is_some() { None } else { Some(format!("{} {sign} {}", operand(1), operand(0))) }
}

/// Says that what the next instruction reads was never assigned.
fn never_assigned(stepper: &Stepper<'_>) -> String {
    /// How many variables and objects are looked through for a pointer to it.
    const SEARCHED: usize = 1000;
    let runtime = stepper.runtime();
    let inspector = Inspector::new(runtime.module, Mnemonics::default(), runtime.locale);
    // Following the pointers in sight tells the inspector the types of their objects.
    let speller = ValueSpeller { inspector: &inspector, runtime, changes: &[], room: 200 };
    speller.reachable(&visible_frames(stepper), SEARCHED);
    let [read, _] = inspector.touched(stepper);
    let read = read.expect("the instruction reads a cell");
    let (name, path) = (inspector.name(&read), read.path_text());
    let finding = match read {
        NamedCells { root: Root::Object(_), .. } if read.path.is_empty() => Finding::UnassignedObject,
        NamedCells { root: Root::Object(_), .. } => Finding::UnassignedPartOfObject(&path),
        NamedCells { place: Location::Heap(_), ty: None, .. } => Finding::UnassignedCellOfObject,
        _ => Finding::UnassignedVariable(&name),
    };
    finding.text(runtime.locale)
}
