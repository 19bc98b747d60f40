//! Which bytes of the machine's memory have been given a value, and which instructions need one.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::naming::{self, Named};
use super::origins::{Origins, Run};
use super::shadow::{Shadow, WHOLE_CELL};
use super::{Mistake, Next, SanitizerCheck};
use crate::debug::inspect::byte_at;
use crate::interp::Stepper;
use crate::messages::watch::Finding;
use crate::pcode::debug::Type;
use crate::pcode::{Address, Control, Op, Param, Transfer};
use crate::runtime::{CELL, Location};

pub(super) struct Assignments {
    pub flags: Shadow,
    is_pascal: bool,
    /// Whether copying an array or record of which nothing is assigned is a use of it, as in ISO 7185.
    pub copies_are_uses: bool,
    /// The control variables whose loops have ended.
    after_loops: BTreeSet<Location>,
    /// The instructions that were found to read what needs no assignment, such as a long string.
    exempt: FxHashSet<Address>,
}

/// Whether an instruction moves values, so that each target is assigned if its source was.
pub(super) fn moves(op: Op) -> bool {
    matches!(op, Op::Copy | Op::Widen | Op::SpanCopy | Op::CopyCounted)
}

impl Assignments {
    pub fn new(is_pascal: bool) -> Self {
        let (flags, after_loops, exempt) = Default::default();
        Self { flags, is_pascal, copies_are_uses: false, after_loops, exempt }
    }

    /// In a new frame or object nothing is assigned.
    pub fn begin(&mut self, start: Location, cells: u32) {
        self.flags.clear(start, cells);
        self.after_loops.extract_if(start..start.offset(cells.into()), |_| true).for_each(drop);
    }

    pub fn enter(&mut self, stepper: &Stepper<'_>, index: u32) {
        let module = stepper.runtime().module;
        let (procedure, frame) = (module.procedure(index), stepper.frame_of(module.facts(index).level));
        self.begin(frame, procedure.cells);
        self.flags.set_all(frame, procedure.params.len() as u32);
    }

    pub fn judge(&mut self, next: &Next<'_, '_>, origins: &Origins) -> Result<(), Mistake> {
        if !next.looks_for(SanitizerCheck::Unassigned) {
            return Ok(());
        }
        let (stepper, runtime) = (next.stepper, next.stepper.runtime());
        if self.is_pascal && next.instruction.op.effects().control == Control::Return {
            let procedure = runtime.module.procedure_at(stepper.address());
            if result_in_memory(stepper, procedure, origins)
                .is_some_and(|it| !self.flags.any(it.start, it.cells))
            {
                let name = &naming::procedure_name(stepper, procedure);
                next.report(SanitizerCheck::Unassigned, Finding::UnassignedResult(name))?;
            }
        }
        for run in next.reads.iter().filter(|run| run.cells > 0 && run.has_flags()) {
            if let Some(lacking) = self.lacking(next, run)
                && !self.exempt.contains(&stepper.address())
            {
                self.explain(next, &lacking)?;
            }
        }
        Ok(())
    }

    /// The part of a run that the next instruction needs a value in, and that has none.
    fn lacking(&self, next: &Next<'_, '_>, run: &Run) -> Option<Run> {
        let (op, effects) = (next.instruction.op, next.instruction.op.effects());
        let has_byte = |index: u64| self.flags.get(run.start.offset(index / CELL)) >> (index % CELL) & 1 == 1;
        let is_assigned = match (op, run.byte) {
            (_, Some(byte)) => has_byte(byte.into()),
            (Op::ViewShort | Op::ShortAppend | Op::ShortInsert | Op::ShortDelete, _) => has_byte(0),
            // What follows a `#0` is no part of the text.
            (Op::ViewBytes | Op::ViewSpan, _) => {
                let count = if op == Op::ViewSpan {
                    next.stepper.operand(0)
                } else {
                    next.instruction.operands[0] as u64
                };
                let is_zero = |index| byte_at(next.stepper.runtime(), run.start, index) == Some(0);
                let index = (0..count)
                    .find(|&index| !has_byte(index) || is_zero(index))
                    .filter(|&it| !has_byte(it))?;
                let (start, byte) = (run.start.offset(index / CELL), Some((index % CELL) as u8));
                return Some(Run { start, cells: 1, byte, origin: run.origin.clone() });
            }
            _ if effects.reads.is_none() => true,
            _ if moves(op) => !self.copies_are_uses || self.flags.any(run.start, run.cells),
            (Op::WriteComponent | Op::PutComponent, _) => self.flags.any(run.start, run.cells),
            // tiny lists every variable at its end, whether or not the program has used it.
            _ if effects.transfer == Some(Transfer::Output) => true,
            // Pascal's routines read variables to keep count of strings, or to move them whole.
            _ if op.is_routine() && self.is_pascal && op != Op::SetAddRange => true,
            _ => (0..run.cells).all(|cell| self.flags.get(run.start.offset(cell.into())) != 0),
        };
        if is_assigned { None } else { Some(run.clone()) }
    }

    /// Fails, unless the names and types show that these cells need no assignment.
    #[cold]
    fn explain(&mut self, next: &Next<'_, '_>, run: &Run) -> Result<(), Mistake> {
        let named = Named::find(next.stepper, run);
        if self.is_pascal && !named.needs_assignment() {
            self.exempt.insert(next.stepper.address());
            return Ok(());
        }
        let finding = match named.name.as_str() {
            name if named.is_result => Finding::UnassignedResult(name),
            name if self.after_loops.contains(&run.start) => Finding::UndefinedAfterLoop(name),
            name if run.origin.within.is_some() => Finding::UnassignedInVariant(name),
            _ => named.unassigned(),
        };
        next.report(SanitizerCheck::Unassigned, finding)
    }

    /// Keeps up with an instruction that has run.
    pub fn follow(&mut self, op: Op, reads: &[Run], writes: &[Run]) {
        if let (Op::MarkLoopEnd | Op::MarkUnassigned, [marked]) = (op, reads) {
            self.flags.clear(marked.start, marked.cells);
            self.after_loops.extend(Some(marked.start).filter(|_| op == Op::MarkLoopEnd));
        }
        for target in writes.iter().filter(|run| run.has_flags() && op != Op::FillBuffer) {
            match (reads.last(), target.byte) {
                (Some(source), _) if moves(op) && source.has_flags() => {
                    self.flags.copy(source.start, target.start, source.cells.min(target.cells));
                }
                (_, Some(byte)) if target.cells > 0 => self.flags.set(target.start, 1 << byte),
                _ if target.cells == 1 => self.flags.set(target.start, WHOLE_CELL),
                _ => self.flags.set_all(target.start, target.cells),
            }
        }
    }
}

/// The result of the running function, if that goes through a reference parameter and needs an assignment.
fn result_in_memory(stepper: &Stepper<'_>, procedure: u32, origins: &Origins) -> Option<Run> {
    let (runtime, module) = (stepper.runtime(), stepper.runtime().module);
    let &Param::Reference { extent } = module.procedure(procedure).params.first()? else { return None };
    let result = module.debug.as_ref()?.result_of(procedure).filter(|result| result.cell == 0)?;
    if let Type::LongString | Type::DynamicArray(_) = module.debug.as_ref()?.ty(result.ty) {
        return None;
    }
    let frame = stepper.frame_of(module.facts(procedure).level);
    let start = runtime.place(runtime.peek(frame)?);
    Some(Run { start, cells: extent, byte: None, origin: origins.of_parameter(frame) }).filter(Run::has_flags)
}
