//! Which variables live in registers, and where they are written back to memory and read from it again.
//!
//! An address is never stored in a variable, so a call can reach a variable in three ways only: by name, by
//! an argument, or by a reference parameter of a procedure that encloses the callee. A jump out of a call counts as
//! reading every variable, since nothing is written back on its way.

use rustc_hash::FxHashMap;

use super::Unit;
use super::ir::*;
use super::survey::{CallEffects, Exposure, Survey};
use crate::pcode::{MAX_LEVEL, Verified};

/// A set of register variables, one bit each.
pub(super) type Slots = u128;

/// The most variables of frames that are kept in registers. The other slots are for temporaries.
const MOST_CHOSEN: usize = 96;
/// Of those, the most of each class that live throughout the function. More would only be spilled.
const MOST_LONG_LIVED: usize = 20;

/// The numbers of the bits that are set.
pub(super) fn each(mut slots: Slots) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let slot = slots.trailing_zeros();
        slots &= slots.checked_sub(1)?;
        Some(slot as usize)
    })
}

/// The traffic around a call, to a procedure or a routine.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct AroundCall {
    /// What the callee may read or write, and what it may write.
    touched: Slots,
    pub written: Slots,
    /// What waits in memory during the call, though the callee leaves it alone.
    parked: Slots,
    /// What may be newer than memory when the call is made.
    dirty: Slots,
    pub store_before: Slots,
    pub load_after: Slots,
}

#[derive(Debug, Default)]
pub(super) struct Registers {
    /// The cell in each slot, and the slot of each cell.
    pub cells: Vec<CellId>,
    pub slots: Vec<Option<usize>>,
    /// What is loaded at the end of the entry block.
    pub load_on_entry: Slots,
    /// For each block, what is stored at its end.
    pub store_on_exit: Vec<Slots>,
    pub calls: FxHashMap<Value, AroundCall>,
}

/// What a function is compiled from, as far as it decides which variables a call reaches.
#[derive(Clone, Copy)]
pub(super) struct CallReach<'a> {
    pub module: &'a Verified,
    pub survey: &'a Survey,
    pub unit: &'a Unit,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum CallAccess {
    None,
    Reads,
    Writes,
}

impl CallReach<'_> {
    /// What a call may do to a variable.
    fn access(self, call: &Operation, id: CellId, cell: &Cell) -> CallAccess {
        let leads_here = |targets: &[Target]| {
            targets.contains(&Target::Cell(id))
                || may_be_behind_reference(cell) && targets.contains(&Target::Unknown)
        };
        let (effects, callee_level) = match call {
            Operation::Routine(call) if leads_here(&call.written) => return CallAccess::Writes,
            Operation::Routine(call) if leads_here(&call.read) => return CallAccess::Reads,
            Operation::Call(call) if leads_here(&call.references) => return CallAccess::Writes,
            Operation::Call(call) => match call.callee {
                Callee::Procedure(callee) => {
                    (self.survey.summary(callee).effects, self.module.facts(callee).level)
                }
                Callee::Value { .. } => (CallEffects::OF_VALUE, MAX_LEVEL),
            },
            Operation::JumpOut(..) => (CallEffects::OF_JUMP_OUT, MAX_LEVEL),
            _ => return CallAccess::None,
        };
        if effects.follows_outer_references && may_be_behind_reference(cell) {
            return CallAccess::Writes;
        }
        let level = match cell.scope {
            Scope::Enclosing(level) => level,
            Scope::Own => self.module.facts(self.unit.region.procedure).level,
            Scope::Inlined(_) | Scope::Temporary => return CallAccess::None,
        };
        if callee_level <= level && !effects.calls_values {
            CallAccess::None
        } else if effects.writes.may_hold(level, cell.number) {
            CallAccess::Writes
        } else if effects.reads.may_hold(level, cell.number) {
            CallAccess::Reads
        } else {
            CallAccess::None
        }
    }

    /// Marks the cells that may be kept in registers and gain most from it.
    pub fn choose(self, graph: &mut Graph) {
        let mut gains = vec![0f32; graph.cells.len()];
        let mut calls = Vec::new();
        let mut follows_references = false;
        for (id, block) in graph.blocks.iter().enumerate() {
            for operation in graph.operations(id) {
                match *operation {
                    Operation::Get(cell) | Operation::Set(cell, _) => gains[cell] += block.weight,
                    Operation::AddressOf(_) => {}
                    _ if operation.is_call() => calls.push((operation, block.weight)),
                    _ => operation
                        .clone()
                        .for_each_place(|place| follows_references |= place.target == Target::Unknown),
                }
            }
        }
        // A variable that outlives the function costs a load and a store, which only a loop repays.
        let is_private = |cell: &Cell| match cell.scope {
            Scope::Enclosing(_) => false,
            Scope::Own => self.unit.tier.is_procedure(),
            Scope::Inlined(_) | Scope::Temporary => true,
        };
        let mut candidates = Vec::new();
        for (id, cell) in graph.cells.iter().enumerate() {
            let is_aliased = match cell.exposure {
                Exposure::Hidden => false,
                Exposure::Alone => {
                    graph.has_stray_address || (follows_references && may_be_behind_reference(cell))
                }
                Exposure::Within => true,
            };
            if is_aliased || cell.scope == Scope::Temporary {
                continue;
            }
            let reaching = calls.iter().filter(|(call, _)| self.access(call, id, cell) != CallAccess::None);
            if is_private(cell) || gains[id] > 2.0 + reaching.map(|(_, weight)| weight).sum::<f32>() {
                candidates.push(id);
            }
        }
        candidates.sort_by(|&one, &other| gains[other].total_cmp(&gains[one]));
        let (mut chosen, mut long_lived) = (0, [0; 2]);
        for id in candidates {
            let cell = &mut graph.cells[id];
            let of_its_class = &mut long_lived[usize::from(cell.class == Some(Class::Real))];
            cell.in_register = chosen < MOST_CHOSEN && (is_private(cell) || *of_its_class < MOST_LONG_LIVED);
            chosen += usize::from(cell.in_register);
            *of_its_class += usize::from(!is_private(cell));
        }
    }
}

/// How many more temporaries a graph can have.
pub(super) fn free_slots(graph: &Graph) -> usize {
    Slots::BITS as usize - graph.cells.iter().filter(|cell| cell.in_register).count()
}

impl Registers {
    /// Gives a slot to each cell that is marked for a register, and places its loads and stores.
    pub fn assign(graph: &Graph, reach: CallReach<'_>) -> Self {
        let cells: Vec<CellId> =
            (0..graph.cells.len()).filter(|&cell| graph.cells[cell].in_register).collect();
        let mut slots = vec![None; graph.cells.len()];
        cells.iter().enumerate().for_each(|(slot, &cell)| slots[cell] = Some(slot));
        let mut registers =
            Self { cells, slots, store_on_exit: vec![0; graph.blocks.len()], ..Self::default() };
        if registers.cells.is_empty() {
            return registers;
        }
        // No register keeps a real across a call, and few keep an integer. Left to Cranelift, a variable that lives
        // across a call, however rare, tends to stay on the stack in the code around it too.
        let with_home = registers.select(graph, |_, cell| cell.scope != Scope::Temporary);
        let reals = with_home & registers.select(graph, |_, cell| cell.class == Some(Class::Real));
        for (block, is_rare) in graph.blocks.iter().zip(graph.rare_blocks()) {
            for &value in block.nodes.iter().filter(|&&value| graph.operation(value).is_call()) {
                let reached = |least: CallAccess| {
                    registers
                        .select(graph, |id, cell| reach.access(graph.operation(value), id, cell) >= least)
                };
                let (touched, written) = (reached(CallAccess::Reads), reached(CallAccess::Writes));
                let parked = if is_rare { with_home } else { reals };
                registers
                    .calls
                    .insert(value, AroundCall { touched, written, parked, ..AroundCall::default() });
            }
        }
        registers.place_stores(graph);
        registers.place_loads(graph);
        registers
    }

    pub fn around(&self, call: Value) -> AroundCall {
        self.calls.get(&call).copied().unwrap_or_default()
    }

    fn bit(&self, cell: CellId) -> Slots {
        self.slots[cell].map_or(0, |slot| 1 << slot)
    }

    fn select(&self, graph: &Graph, wanted: impl Fn(CellId, &Cell) -> bool) -> Slots {
        let cells = self.cells.iter().filter(|&&cell| wanted(cell, &graph.cells[cell]));
        cells.fold(0, |set, &cell| set | self.bit(cell))
    }

    /// The variables that whoever goes on after a side exit from `instance` can see.
    fn visible_from(&self, graph: &Graph, instance: Instance) -> Slots {
        self.select(graph, |_, cell| match cell.scope {
            Scope::Enclosing(_) | Scope::Own => true,
            Scope::Inlined(owner) => graph.instance_chain(instance).any(|active| active == owner),
            Scope::Temporary => false,
        })
    }

    /// A forward analysis of which registers may be newer than memory.
    fn place_stores(&mut self, graph: &Graph) {
        let after_return = self.select(graph, |_, cell| matches!(cell.scope, Scope::Enclosing(_)));
        let after_leaving: Vec<Slots> =
            (0..graph.inlined_at.len()).map(|instance| self.visible_from(graph, instance)).collect();
        let mut dirty_on_entry: Vec<Slots> = vec![0; graph.blocks.len()];
        let mut unsettled = true;
        while std::mem::take(&mut unsettled) {
            for (id, block) in graph.blocks.iter().enumerate() {
                let mut dirty = dirty_on_entry[id];
                for value in &block.nodes {
                    if let Operation::Set(cell, _) = *graph.operation(*value) {
                        dirty |= self.bit(cell);
                    } else if let Some(call) = self.calls.get_mut(value) {
                        call.dirty = dirty;
                        dirty &= !call.touched;
                    }
                }
                self.store_on_exit[id] = match block.terminator {
                    Terminator::Return(_) => dirty & after_return,
                    Terminator::Leave { instance, .. } => dirty & after_leaving[instance],
                    _ => 0,
                };
                for next in block.terminator.successors() {
                    unsettled |= next <= id && dirty & !dirty_on_entry[next] != 0;
                    dirty_on_entry[next] |= dirty;
                }
            }
        }
    }

    /// Liveness analysis: which registers will be read, by the code or by a store.
    fn place_loads(&mut self, graph: &Graph) {
        let mut live_on_entry: Vec<Slots> = vec![0; graph.blocks.len()];
        let mut unsettled = true;
        while std::mem::take(&mut unsettled) {
            for (id, block) in graph.blocks.iter().enumerate().rev() {
                let successors = block.terminator.successors();
                let mut live = successors.fold(self.store_on_exit[id], |set, next| set | live_on_entry[next]);
                for value in block.nodes.iter().rev() {
                    match *graph.operation(*value) {
                        Operation::Get(cell) => live |= self.bit(cell),
                        Operation::Set(cell, _) => live &= !self.bit(cell),
                        _ => {
                            if let Some(call) = self.calls.get_mut(value) {
                                call.load_after = live & (call.written | call.parked);
                                call.store_before = call.dirty & (call.touched | (live & call.parked));
                                live = live & !call.load_after | call.store_before;
                            }
                        }
                    }
                }
                unsettled |= std::mem::replace(&mut live_on_entry[id], live) != live;
            }
        }
        self.load_on_entry = live_on_entry[0];
    }
}

/// A reference parameter is older than its own frame, so it can lead only to an enclosing one.
fn may_be_behind_reference(cell: &Cell) -> bool {
    cell.exposure == Exposure::Alone && matches!(cell.scope, Scope::Enclosing(_))
}
