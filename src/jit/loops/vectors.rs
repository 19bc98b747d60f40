//! Vectorisation: makes two turns at once of a loop that only works cell by cell through arrays.
//!
//! Each operation is done for both turns before the next one, with the rounding that it has for one. That changes a
//! result only if a store and another access lie exactly one cell apart, which is ruled out here or by a guard.

use rustc_hash::FxHashMap;

use super::Blocks;
use super::affine::{Affine, Invariant, Line, Preheader};
use super::plan::{Plan, Rewrite};
use crate::jit::ir::*;
use crate::runtime::CELL;

/// The most pairs of arrays that guards must keep apart.
const MOST_GUARDS: usize = 8;

/// An operation on the values of two turns. An operand is the index of an earlier one.
#[derive(Clone, Copy)]
pub(super) enum PairOp {
    /// A value that the preheader has put in both halves.
    Invariant(Value),
    /// The load or store that this node of the original loop is.
    Load(Value),
    Store(Value, usize),
    Binary(BinaryOp, usize, usize),
}

pub(super) struct VectorBody {
    pub operations: Vec<PairOp>,
    /// The loop's poll, if it has one.
    pub poll: Option<Site>,
    /// Whether a turn assigns variables besides the counter. The original loop must then make the last one.
    pub assigns: bool,
}

struct Vectoriser<'a, 'g> {
    preheader: &'a mut Preheader<'g>,
    plan: &'a Plan,
    body: VectorBody,
    /// The operation that has each node's values, for those that have one so far.
    pairs: FxHashMap<Value, usize>,
    /// The node whose value each variable has been given in this turn.
    variables: FxHashMap<CellId, Value>,
    /// The node that each read of such a variable stands for.
    aliases: FxHashMap<Value, Value>,
    /// The address and object of each load and store, and whether it is a store.
    accesses: Vec<(Affine, Object, bool)>,
}

/// Gives nothing if the loop is not of that kind. It may then have left unused values in the preheader, but no guard.
pub(super) fn vectorise(preheader: &mut Preheader<'_>, blocks: &Blocks, plan: &Plan) -> Option<VectorBody> {
    let is_straight = |block: BlockId| {
        let next = if block == *blocks.end() { *blocks.start() } else { block + 1 };
        matches!(preheader.graph.blocks[block].terminator, Terminator::Jump(to) if to == next)
    };
    if plan.counting.step != Invariant::ONE
        || !plan.carried.is_empty()
        || !blocks.clone().skip(1).all(is_straight)
    {
        return None;
    }
    let nodes: Vec<Value> =
        blocks.clone().flat_map(|block| &preheader.graph.blocks[block].nodes).copied().collect();
    let mut vectoriser = Vectoriser {
        preheader,
        plan,
        body: VectorBody { operations: Vec::new(), poll: None, assigns: false },
        pairs: FxHashMap::default(),
        variables: FxHashMap::default(),
        aliases: FxHashMap::default(),
        accesses: Vec::new(),
    };
    nodes.into_iter().try_for_each(|node| vectoriser.visit(node))?;
    vectoriser.keep_accesses_apart()?;
    Some(vectoriser.body)
}

impl Vectoriser<'_, '_> {
    /// Takes in a node's effect, if it has one. Arithmetic waits until a store needs it.
    fn visit(&mut self, node: Value) -> Option<()> {
        let graph = &*self.preheader.graph;
        match (self.plan.rewrites.get(&node), graph.operation(node)) {
            (Some(Rewrite::Dropped | Rewrite::Unchecked | Rewrite::Hoisted(_)), _) => {}
            (Some(Rewrite::Promoted(_) | Rewrite::Carried(_)), _) => return None,
            (None, &Operation::Get(cell)) if let Some(&assigned) = self.variables.get(&cell) => {
                self.aliases.insert(node, assigned);
            }
            // Any other variable that the loop assigns carries a value from turn to turn.
            (None, &Operation::Get(cell))
                if cell != self.plan.counting.counter && !self.plan.forms.contains_key(&node) =>
            {
                return None;
            }
            (None, &Operation::Set(cell, value)) if graph.cells[cell].in_register => {
                self.body.assigns |= cell != self.plan.counting.counter;
                self.variables.insert(cell, value);
            }
            (None, &Operation::Load(place, _)) => {
                self.access(node, place, false)?;
                self.add(node, PairOp::Load(node));
            }
            (None, &Operation::Store(place, stored)) => {
                self.access(node, place, true)?;
                let pair = self.pair(stored)?;
                self.add(node, PairOp::Store(node, pair));
            }
            (None, Operation::Poll) => self.body.poll = Some(graph.nodes[node].site),
            (None, _) if graph.is_pure(node) => {}
            (None, _) => return None,
        }
        Some(())
    }

    fn add(&mut self, node: Value, operation: PairOp) -> usize {
        self.body.operations.push(operation);
        self.pairs.insert(node, self.body.operations.len() - 1);
        self.body.operations.len() - 1
    }

    fn access(&mut self, node: Value, place: Place, is_store: bool) -> Option<()> {
        let address = self.plan.pointer_of(node)?.moved(place.offset);
        self.accesses.push((address, place.object(), is_store));
        if address.line.slope == Invariant::Constant(CELL as i64) { Some(()) } else { None }
    }

    /// The operation that has a node's values in both turns.
    fn pair(&mut self, node: Value) -> Option<usize> {
        if let Some(&pair) = self.pairs.get(&node) {
            return Some(pair);
        } else if let Some(&assigned) = self.aliases.get(&node) {
            return self.pair(assigned);
        }
        let operation = match (self.preheader.graph.operation(node).clone(), self.plan.forms.get(&node)) {
            (constant @ (Operation::Int(_) | Operation::Real(_)), _) => {
                let constant = self.preheader.compute(constant);
                self.in_both_halves(constant)
            }
            (_, Some(&form)) if form.is_invariant() => {
                let invariant = self.preheader.intercept(form);
                let invariant = self.preheader.value(invariant);
                self.in_both_halves(invariant)
            }
            _ if !self.plan.own_nodes.contains(&node) => self.in_both_halves(node),
            (Operation::Assume(same, _), _) => return self.pair(same),
            (Operation::Binary(op, left, right), _) if op.works_on_pairs() => {
                PairOp::Binary(op, self.pair(left)?, self.pair(right)?)
            }
            _ => return None,
        };
        Some(self.add(node, operation))
    }

    fn in_both_halves(&mut self, value: Value) -> PairOp {
        PairOp::Invariant(self.preheader.compute(Operation::Splat(value)))
    }

    /// Makes sure that no store lies one cell from another access. Gives nothing if one does, or if that takes too many
    /// guards, or if there is no store.
    fn keep_accesses_apart(&mut self) -> Option<()> {
        let cell = CELL as i64;
        // For two lines, the least and the greatest distance between their bases that would be too close.
        let mut too_close: Vec<((Line, Line), Bounds)> = Vec::new();
        self.accesses.iter().find(|access| access.2)?;
        for &(store, written, _) in self.accesses.iter().filter(|access| access.2) {
            for &(other, ..) in self.accesses.iter().filter(|access| access.1.may_overlap(written)) {
                let gap = i64::from(i32::try_from(other.offset.wrapping_sub(store.offset)).ok()?);
                let lines = (store.line, other.line);
                if store.line == other.line && gap.abs() == cell {
                    return None;
                } else if let Some((_, bounds)) = too_close.iter_mut().find(|(known, _)| *known == lines) {
                    *bounds = Bounds { low: bounds.low.min(gap - cell), high: bounds.high.max(gap + cell) };
                } else if store.line != other.line {
                    too_close.push((lines, Bounds { low: gap - cell, high: gap + cell }));
                }
            }
        }
        if too_close.len() > MOST_GUARDS {
            return None;
        }
        for ((store, other), bounds) in too_close {
            let distance = self.preheader.binary(BinaryOp::SubInt, store.base, other.base);
            // Arrays at the very same place are harmless, and common when they are reference parameters.
            let distances = if bounds.high - bounds.low == 2 * cell {
                vec![Bounds { high: bounds.low, ..bounds }, Bounds { low: bounds.high, ..bounds }]
            } else {
                vec![bounds]
            };
            for forbidden in distances {
                let distance = self.preheader.value(distance);
                let is_too_close = self.preheader.compute(Operation::IsWithin(distance, forbidden));
                self.preheader.guard(Operation::Unary(UnaryOp::Not, is_too_close));
            }
        }
        Some(())
    }
}
