//! Drops the checks that cannot fail, and work that an earlier node on the only way here has done.
//!
//! Cranelift merges repeated arithmetic itself, but not the branches of repeated checks.

use super::ir::*;
use super::ranges::Interval;
use super::registers::Registers;
use crate::pcode::Op;

/// What a node computes, in terms of the first nodes with the same values as its operands.
#[derive(Clone, Copy, PartialEq)]
enum Work {
    Int(i64),
    Get(CellId),
    Load(Pointer, i64, Class),
    CheckIndex(Value, i64, i64),
    Element(Pointer, Value, u32),
    Binary(Op, Value, Value),
    Follow(Value, u32),
}

/// The latest work that is still good. Older work is forgotten, which bounds both the search and how long
/// values stay in registers.
type Done = Vec<(Work, Value)>;
const MOST_REMEMBERED: usize = 48;

struct Pass<'a> {
    graph: &'a mut Graph,
    registers: &'a Registers,
    ranges: &'a [Interval],
    /// For each node, the first one with the same value.
    firsts: Vec<Value>,
    done: Done,
}

/// Gives, for each node, the first one with the same value.
pub(super) fn remove(
    graph: &mut Graph,
    registers: &Registers,
    ranges: &[Interval],
    loop_tests: &[bool],
) -> Vec<Value> {
    let ways_in = graph.ways_in();
    let mut inherited = vec![Done::new(); graph.blocks.len()];
    let mut pass =
        Pass { firsts: (0..graph.nodes.len()).collect(), graph, registers, ranges, done: Done::new() };
    for id in 0..inherited.len() {
        pass.done = std::mem::take(&mut inherited[id]);
        let mut nodes = std::mem::take(&mut pass.graph.blocks[id].nodes);
        nodes.retain(|&value| pass.keeps(value));
        pass.graph.blocks[id].nodes = nodes;
        // A loop's test is emitted more than once, so its values are not good outside it.
        for next in
            pass.graph.blocks[id].exit.successors().filter(|&next| ways_in[next] == 1 && !loop_tests[id])
        {
            inherited[next].clone_from(&pass.done);
        }
    }
    pass.firsts
}

impl Pass<'_> {
    /// Whether a node is still needed. One that repeats a value becomes a name for it.
    fn keeps(&mut self, value: Value) -> bool {
        let first = |value: Value| self.firsts[value];
        let work = match self.graph.nodes[value].kind {
            Kind::Int(constant) => Work::Int(constant),
            Kind::Get(cell) => Work::Get(cell),
            Kind::Load(place, class) => Work::Load(place.pointer.renamed(&self.firsts), place.offset, class),
            Kind::CheckIndex { index, low, high } => {
                if self.ranges[index].least >= low && self.ranges[index].most <= high {
                    return false;
                }
                Work::CheckIndex(first(index), low, high)
            }
            Kind::Element { array, index, stride } => {
                Work::Element(array.renamed(&self.firsts), first(index), stride)
            }
            Kind::Binary(op, left, right) => Work::Binary(op, first(left), first(right)),
            Kind::Follow(pointer, cells) => Work::Follow(first(pointer), cells),
            _ => {
                self.note_effects(value);
                return true;
            }
        };
        let Some(&(_, earlier)) = self.done.iter().find(|(done, _)| *done == work) else {
            self.remember(work, value);
            return true;
        };
        self.firsts[value] = self.firsts[earlier];
        match work {
            Work::CheckIndex(..) => return false,
            // A constant stays one, for whoever looks for it.
            Work::Int(_) => {}
            _ => self.graph.nodes[value].kind = Kind::Same(earlier),
        }
        true
    }

    fn remember(&mut self, work: Work, value: Value) {
        if self.done.len() == MOST_REMEMBERED {
            self.done.remove(0);
        }
        self.done.push((work, value));
    }

    fn note_effects(&mut self, value: Value) {
        let in_register = |cell: CellId| self.registers.slots[cell].is_some();
        let survives_store = |work: Work| match work {
            Work::Get(cell) => in_register(cell),
            work => !matches!(work, Work::Load(..)),
        };
        match self.graph.nodes[value].kind {
            Kind::Set(cell, stored) => {
                self.done.retain(|&(work, _)| {
                    work != Work::Get(cell) && (in_register(cell) || survives_store(work))
                });
                self.remember(Work::Get(cell), stored);
            }
            Kind::Store(..) | Kind::Copy { .. } | Kind::Zero(..) | Kind::New { .. } => {
                self.done.retain(|&(work, _)| survives_store(work));
            }
            Kind::Delete(..) => self.done.retain(|(work, _)| !matches!(work, Work::Follow(..))),
            // Little would stay in a register across it anyway.
            Kind::Call(_) | Kind::Read(..) | Kind::Write(..) => self.done.clear(),
            _ => {}
        }
    }
}
