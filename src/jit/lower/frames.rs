//! Frames: finding a variable, setting a new frame up, and completing the frames for a side exit.

use std::ops::Range;

use super::{Frame, Lowering, Operand};
use crate::jit::ir::*;
use crate::jit::region::CodeRegion;
use crate::jit::{Entry, ExitFrame, Reason, SideExit, lazy_zeroing, survey};
use crate::pcode::{Control, Param};

/// More runs of cells than this are zeroed as one, with the gaps between them.
const MOST_RUNS: usize = 16;

impl Lowering<'_> {
    /// The frame of the procedure at `level` that is or encloses the current one.
    ///
    /// Code that calls a nested procedure is never inlined, so an inlined frame is only ever its own code's.
    pub(super) fn frame_at(&self, level: u8) -> (Scope, Place) {
        let level_of = |procedure: u32| self.module.facts(procedure).level;
        if self.frame.instance != 0 && level == level_of(self.frame.procedure) {
            return (Scope::Inlined(self.frame.instance), self.frame.start);
        } else if level == level_of(self.unit.region.procedure) {
            return (Scope::Own, self.callers.first().unwrap_or(&self.frame).start);
        }
        (Scope::Enclosing(level), Place::new(Pointer::Display(level), 0, Object::Any))
    }

    /// The place of one variable.
    pub(super) fn cell(&mut self, level: u8, number: u32) -> Place {
        let (scope, frame) = self.frame_at(level);
        let home = frame.moved(number.into());
        let id = *self.cells.entry((scope, number)).or_insert_with(|| {
            let exposure = self.survey.exposure(self.module.ancestor(self.frame.procedure, level), number);
            self.graph.cells.push(Cell { home, class: None, exposure, scope, number, in_register: false });
            self.graph.cells.len() - 1
        });
        Place { target: Target::Cell(id), ..home }
    }

    /// The place of an array or struct.
    pub(super) fn aggregate(&self, level: u8, cells: Range<u32>) -> Place {
        let (scope, frame) = self.frame_at(level);
        let object = Object::Variable { scope, start: cells.start, end: cells.end };
        Place { target: Target::Memory(object), ..frame.moved(cells.start.into()) }
    }

    /// Whether a region calls a procedure that is nested in its own.
    pub(super) fn calls_nested(&self, region: &CodeRegion) -> bool {
        let facts = self.module.facts(region.procedure);
        facts.has_children
            && region.instructions(self.module).any(|(_, instruction)| {
                instruction.op.effects().control == Control::Call
                    && self.module.facts(instruction.operands[0] as u32).level > facts.level
            })
    }

    /// Sets up the frame of the procedure that the function is.
    pub(super) fn enter_own_procedure(&mut self) {
        let region = &self.unit.region;
        let (params, level) = (&self.module.procedure(region.procedure).params, self.level());
        let mut zeroed = Vec::new();
        if self.calls_nested(region) {
            // This comes in the entry block, before any variable is loaded.
            zeroed.clone_from(&self.survey.summary(region.procedure).named_by_nested);
            if let [first, .., last] = &zeroed[..]
                && zeroed.len() > MOST_RUNS
            {
                zeroed = std::iter::once(first.start..last.end).collect();
            }
            self.zero_runs(&mut zeroed);
        }
        self.split();
        for (number, &param) in params.iter().take(REGISTER_ARGUMENTS).enumerate() {
            let (place, value) = (self.cell(level, number as u32), self.add(Operation::Argument(number)));
            self.store(place, value, Some(class_of(param)));
        }
        self.zero_variables(region, zeroed);
    }

    /// Zeroes the variables of the current frame that `region` names. Those and `zeroed` are all that the function
    /// can see, so the others wait for a side exit.
    pub(super) fn zero_variables(&mut self, region: &CodeRegion, mut zeroed: Vec<Range<u32>>) {
        let (procedure, level) = (self.module.procedure(region.procedure), self.level());
        let params = procedure.params.len() as u32;
        let (mut aggregates, mut singles) = (Vec::new(), Vec::new());
        for (_, instruction) in region.instructions(self.module) {
            match (instruction.cell(level), instruction.exposed_cells()) {
                (Some((named, cell)), None | Some(1)) if named == level && cell >= params => {
                    singles.push(cell)
                }
                (Some((named, cell)), Some(cells @ 2..)) if named == level => {
                    aggregates.push(cell..cell + cells)
                }
                _ => {}
            }
        }
        let is_zeroed =
            |run: &Range<u32>| zeroed.iter().any(|done| done.start <= run.start && run.end <= done.end);
        let large = self.take_large_arrays(&mut aggregates, params);
        survey::merge(&mut aggregates);
        aggregates.retain(|run| !is_zeroed(run));
        self.zero_runs(&mut aggregates);
        for run in large {
            self.add(Operation::ZeroLocal(self.aggregate(level, run.clone()), run.len() as u32));
            aggregates.push(run);
        }
        singles.sort_unstable();
        singles.dedup();
        let zero = self.add(Operation::Int(0));
        for &number in &singles {
            let place = self.cell(level, number);
            self.store(place, zero, None);
        }

        zeroed.extend(aggregates.into_iter().chain(singles.into_iter().map(|cell| cell..cell + 1)));
        zeroed.extend([0..params, procedure.cells..procedure.cells]);
        survey::merge(&mut zeroed);
        self.frame.unzeroed = zeroed.windows(2).map(|pair| pair[0].end..pair[1].start).collect();
    }

    /// Takes out the arrays that may be zeroed lazily: those that share no cell with another, with the parameters, or with
    /// what a nested procedure names.
    fn take_large_arrays(&self, aggregates: &mut Vec<Range<u32>>, params: u32) -> Vec<Range<u32>> {
        aggregates.sort_unstable_by_key(|run| (run.start, run.end));
        aggregates.dedup();
        let nested = &self.survey.summary(self.frame.procedure).named_by_nested;
        let is_alone = |run: &&Range<u32>| {
            let overlaps = |other: &&Range<u32>| other.start < run.end && run.start < other.end;
            run.start >= params && aggregates.iter().chain(nested).filter(overlaps).count() == 1
        };
        let is_large =
            |run: &&Range<u32>| lazy_zeroing::is_candidate(run.len() as u32, self.selector.settings);
        let large: Vec<Range<u32>> = aggregates.iter().filter(is_large).filter(is_alone).cloned().collect();
        aggregates.retain(|run| !large.contains(run));
        large
    }

    /// Zeroes runs of the current frame's cells, after taking the parameters out of them.
    fn zero_runs(&mut self, runs: &mut Vec<Range<u32>>) {
        let params = self.module.procedure(self.frame.procedure).params.len() as u32;
        runs.iter_mut().for_each(|run| run.start = run.start.max(params));
        runs.retain(|run| !run.is_empty());
        for run in runs {
            self.add(Operation::Zero(self.aggregate(self.level(), run.clone()), run.len() as u32));
        }
    }

    pub(super) fn level(&self) -> u8 {
        self.module.facts(self.frame.procedure).level
    }

    /// A block that leaves the function for `entry` in the current frame.
    pub(super) fn side_exit(&mut self, entry: Entry, reason: Reason) -> BlockId {
        let block = self.graph.new_block(0.0);
        let interrupted = self.block.replace(block);
        // What the interpreter would have in memory: the waiting callers' operands, and each reference parameter.
        let mut missing: Vec<(Place, Operand)> = Vec::new();
        let mut activations = Vec::new();
        let mut called_at = 0;
        for frame in self.callers.iter().chain([&self.frame]) {
            let operands = (frame.spilled..).zip(&frame.stack);
            missing.extend(operands.map(|(depth, &operand)| (self.operand_cell(frame, depth), operand)));
            let references = (0..).zip(&frame.references).filter_map(|(cell, place)| Some((cell, (*place)?)));
            missing.extend(references.map(|(cell, place)| (frame.start.moved(cell), Operand::Place(place))));
            activations.push(frame.activation(called_at));
            called_at = frame.address;
        }
        for (place, operand) in missing {
            let value = self.bits(operand);
            self.add(Operation::Store(place, value));
        }
        // A function leaves its result on its caller's stack.
        for callee in 1..activations.len() {
            let has_result = self.module.procedure(activations[callee].procedure).result.is_some();
            activations[callee - 1].entry.depth += u32::from(has_result);
        }
        activations.last_mut().expect("there is a current frame").entry = entry;
        let own = activations.remove(0);
        self.graph.exits.push(SideExit { reason, own, inlined: activations });
        self.end(Terminator::Leave { exit: self.graph.exits.len() - 1, instance: self.frame.instance });
        self.block = interrupted;
        block
    }
}

impl Frame {
    /// This frame, as it goes on after its current instruction.
    fn activation(&self, called_at: u32) -> ExitFrame {
        ExitFrame {
            procedure: self.procedure,
            frame_offset: self.start.frame_offset(),
            called_at,
            entry: Entry { address: self.next_address, depth: self.stack_depth() },
            unzeroed: self.unzeroed.clone(),
        }
    }
}

pub(super) fn class_of(param: Param) -> Class {
    if param == Param::Real { Class::Real } else { Class::Int }
}
