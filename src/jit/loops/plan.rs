//! What the analysis of a counted loop finds, and the fast loop is built from.

use rustc_hash::{FxHashMap, FxHashSet};

use super::affine::{Affine, Invariant, Line};
use super::promotion::Carried;
use crate::jit::ir::*;

/// What is done about stores that may reach the pointer to a counted object. In compiled code they hardly ever do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aliases {
    /// The load is hoisted, and guards show that no store reaches it. That takes stores whose addresses are affine.
    Guarded,
    Feared,
}

/// How a loop counts: it goes on while `counter + offset` has not passed `bound`.
#[derive(Clone, Copy)]
pub(super) struct Counting {
    pub counter: CellId,
    pub offset: i64,
    pub bound: Invariant,
    pub includes_bound: bool,
    pub ascends: bool,
    /// What each turn adds to the counter.
    pub step: Invariant,
}

/// What becomes of a node in the fast loop.
#[derive(Clone, Copy)]
pub(super) enum Rewrite {
    /// A check that a guard makes.
    Dropped,
    /// Checked arithmetic that guards keep from overflowing.
    Unchecked,
    /// The preheader computes its value.
    Hoisted(Value),
    /// A load or store of a memory cell that this temporary mirrors.
    Promoted(CellId),
    /// A load of what this temporary held at the start of the turn.
    Carried(CellId),
}

pub(super) struct Plan {
    pub counting: Counting,
    /// The block that the head goes to when the loop goes on.
    pub body: BlockId,
    pub own_nodes: FxHashSet<Value>,
    pub forms: FxHashMap<Value, Affine>,
    pub rewrites: FxHashMap<Value, Rewrite>,
    /// The bounds that each line must keep to, from the first turn to the last.
    pub ranges: Vec<(Line, Bounds)>,
    /// The limit that each index must stay below, from the first turn to the last.
    pub limits: Vec<(Affine, Invariant)>,
    /// The address of each hoisted load that a store may reach, with that of the store.
    pub untouched: Vec<(Invariant, Affine)>,
    /// The form of the pointer of each load and store, in bytes, if it has one.
    pub pointers: Vec<(Value, Affine)>,
    /// Each node that writes to memory, with where.
    pub writes: Vec<(Value, Object)>,
    /// The loads whose checks are all left to the guards, from objects that the loop may write to.
    pub written_loads: Vec<Value>,
    pub carried: Vec<Carried>,
}

impl Plan {
    pub fn saves_work(&self) -> bool {
        !self.rewrites.is_empty() || self.pointers.iter().any(|(_, pointer)| !pointer.is_invariant())
    }

    pub fn pointer_of(&self, access: Value) -> Option<Affine> {
        self.pointers.iter().find(|(node, _)| *node == access).map(|&(_, pointer)| pointer)
    }

    pub fn writers(&self, object: Object) -> impl Iterator<Item = Value> {
        writers(&self.writes, object)
    }

    /// About how many instructions a turn of the fast loop takes.
    pub fn cost(&self, graph: &Graph) -> usize {
        let is_free = |node: &Value| {
            self.forms.contains_key(node)
                || matches!(self.rewrites.get(node), Some(Rewrite::Dropped))
                || matches!(
                    graph.operation(*node),
                    Operation::Int(_)
                        | Operation::Real(_)
                        | Operation::Get(_)
                        | Operation::Set(..)
                        | Operation::Assume(..)
                )
        };
        self.own_nodes.iter().filter(|node| !is_free(node)).count()
    }
}

/// The nodes that may write to an object.
pub(super) fn writers(writes: &[(Value, Object)], object: Object) -> impl Iterator<Item = Value> {
    writes.iter().filter(move |(_, written)| written.may_overlap(object)).map(|&(node, _)| node)
}
