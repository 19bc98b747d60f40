//! Which variables live in registers, and where they are written back to memory and read from it again.
//!
//! An address is never stored in a variable, so a call can reach a variable in three ways only: by name, by
//! an argument, or by a reference parameter of a procedure that encloses the callee.

use rustc_hash::FxHashMap;

use super::ir::*;
use super::survey::{Exposure, Survey};
use super::{Quality, Shape, Unit};
use crate::pcode::Verified;

/// A set of register variables, one bit each.
pub(super) type Slots = u128;

/// The numbers of the bits that are set.
pub(super) fn each(mut slots: Slots) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let slot = (slots != 0).then(|| slots.trailing_zeros() as usize);
        slots &= slots.wrapping_sub(1);
        slot
    })
}

/// The traffic around a call, to a procedure or for input or output.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct AroundCall {
    /// What the callee may read or write, and what it may write.
    touched: Slots,
    pub written: Slots,
    /// What may be newer than memory when the call is made.
    newer: Slots,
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

impl Registers {
    pub fn assign(graph: &Graph, module: &Verified, survey: &Survey, unit: &Unit) -> Self {
        let cells = if unit.quality == Quality::Optimised { choose(graph, unit) } else { Vec::new() };
        let mut slots = vec![None; graph.cells.len()];
        cells.iter().enumerate().for_each(|(slot, &cell)| slots[cell] = Some(slot));
        let mut registers =
            Self { cells, slots, store_on_exit: vec![0; graph.blocks.len()], ..Self::default() };
        for (value, node) in graph.nodes.iter().enumerate() {
            let around = match &node.kind {
                Kind::Call(call) => registers.reach_of(call, graph, module, survey, unit),
                Kind::Read(..) | Kind::Write(..) => AroundCall::default(),
                _ => continue,
            };
            registers.calls.insert(value, around);
        }
        if !registers.cells.is_empty() {
            registers.place_stores(graph);
            registers.place_loads(graph);
        }
        registers
    }

    fn bit(&self, cell: CellId) -> Slots {
        self.slots[cell].map_or(0, |slot| 1 << slot)
    }

    fn select(&self, graph: &Graph, wanted: impl Fn(&Cell) -> bool) -> Slots {
        self.cells
            .iter()
            .filter(|&&cell| wanted(&graph.cells[cell]))
            .fold(0, |set, &cell| set | self.bit(cell))
    }

    fn reach_of(
        &self,
        call: &Call,
        graph: &Graph,
        module: &Verified,
        survey: &Survey,
        unit: &Unit,
    ) -> AroundCall {
        let effects = survey.summary(call.procedure).effects;
        let visible_level = |cell: &Cell| {
            let level = match cell.scope {
                Scope::Enclosing(level) => level,
                Scope::Own => module.facts(unit.procedure).level,
                Scope::Inlined(_) => return None,
            };
            (level < module.facts(call.procedure).level).then_some(level)
        };
        let read = self.select(graph, |cell| {
            visible_level(cell).is_some_and(|it| effects.reads.may_hold(it, cell.number))
        });
        let mut written = self.select(graph, |cell| {
            visible_level(cell).is_some_and(|it| effects.writes.may_hold(it, cell.number))
        });
        if effects.follows_outer_references || call.references.contains(&Target::Unknown) {
            written |= self.select(graph, may_be_behind_reference);
        }
        for target in &call.references {
            if let Target::Cell(cell) = *target {
                written |= self.bit(cell);
            }
        }
        AroundCall { touched: read | written, written, ..AroundCall::default() }
    }

    /// Follows forward which registers may be newer than memory.
    fn place_stores(&mut self, graph: &Graph) {
        let after_return = self.select(graph, |cell| matches!(cell.scope, Scope::Enclosing(_)));
        let after_leaving = after_return | self.select(graph, |cell| cell.scope == Scope::Own);
        let mut newer_on_entry: Vec<Slots> = vec![0; graph.blocks.len()];
        let mut unsettled = true;
        while std::mem::take(&mut unsettled) {
            for (id, block) in graph.blocks.iter().enumerate() {
                let mut newer = newer_on_entry[id];
                for value in &block.nodes {
                    if let Kind::Set(cell, _) = graph.nodes[*value].kind {
                        newer |= self.bit(cell);
                    } else if let Some(call) = self.calls.get_mut(value) {
                        call.newer = newer;
                        newer &= !call.touched;
                    }
                }
                self.store_on_exit[id] = match block.exit {
                    Exit::Return => newer & after_return,
                    Exit::Leave(..) => newer & after_leaving,
                    _ => 0,
                };
                for next in block.exit.successors() {
                    unsettled |= next <= id && newer & !newer_on_entry[next] != 0;
                    newer_on_entry[next] |= newer;
                }
            }
        }
    }

    /// Follows backward which registers will be read, by the code or by a store.
    fn place_loads(&mut self, graph: &Graph) {
        // No register keeps a real across a call. Left to Cranelift, one that lives across any call tends to
        // stay on the stack in the loops before and after it too.
        let reals = self.select(graph, |cell| cell.class == Some(Class::Real));
        let mut needed_on_entry: Vec<Slots> = vec![0; graph.blocks.len()];
        let mut unsettled = true;
        while std::mem::take(&mut unsettled) {
            for (id, block) in graph.blocks.iter().enumerate().rev() {
                let mut needed = block
                    .exit
                    .successors()
                    .fold(self.store_on_exit[id], |set, next| set | needed_on_entry[next]);
                for value in block.nodes.iter().rev() {
                    match graph.nodes[*value].kind {
                        Kind::Get(cell) => needed |= self.bit(cell),
                        Kind::Set(cell, _) => needed &= !self.bit(cell),
                        _ => {
                            if let Some(call) = self.calls.get_mut(value) {
                                call.load_after = needed & (call.written | reals);
                                call.store_before = call.newer & (call.touched | (needed & reals));
                                needed = needed & !call.written | call.store_before;
                            }
                        }
                    }
                }
                unsettled |= std::mem::replace(&mut needed_on_entry[id], needed) != needed;
            }
        }
        self.load_on_entry = needed_on_entry[0];
    }
}

/// A reference parameter is older than its own frame, so it can lead only to an enclosing one.
fn may_be_behind_reference(cell: &Cell) -> bool {
    cell.exposure == Exposure::Alone && matches!(cell.scope, Scope::Enclosing(_))
}

/// The cells that may be kept in registers and gain most from it.
fn choose(graph: &Graph, unit: &Unit) -> Vec<CellId> {
    const LOOP_WEIGHT: u64 = 8;
    let mut weights = vec![0u64; graph.cells.len()];
    let mut used_in_loop = vec![false; graph.cells.len()];
    let mut follows_references = false;
    for (block, depth) in graph.blocks.iter().zip(graph.loop_depths()) {
        for &value in &block.nodes {
            match graph.nodes[value].kind {
                Kind::Get(cell) | Kind::Set(cell, _) => {
                    weights[cell] += LOOP_WEIGHT.pow(depth.min(8));
                    used_in_loop[cell] |= depth > 0;
                }
                Kind::Load(place, _) | Kind::Store(place, _) => {
                    follows_references |= place.target == Target::Unknown
                }
                _ => {}
            }
        }
    }
    let suits = |&id: &CellId| {
        let cell = &graph.cells[id];
        let aliased = match cell.exposure {
            Exposure::Hidden => false,
            Exposure::Alone => {
                graph.has_stray_address || (follows_references && may_be_behind_reference(cell))
            }
            Exposure::Within => true,
        };
        // A variable that outlives the function costs a load and a store, which only a loop repays.
        let is_private = match cell.scope {
            Scope::Enclosing(_) => false,
            Scope::Own => matches!(unit.shape, Shape::Procedure),
            Scope::Inlined(_) => true,
        };
        !aliased && (is_private || used_in_loop[id])
    };
    let mut chosen: Vec<CellId> = (0..graph.cells.len()).filter(suits).collect();
    chosen.sort_by_key(|&cell| std::cmp::Reverse(weights[cell]));
    chosen.truncate(Slots::BITS as usize);
    chosen
}
