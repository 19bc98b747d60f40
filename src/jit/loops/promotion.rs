//! Keeps in a temporary what a loop would otherwise store and soon load again, which takes several cycles.
//!
//! The stores are still made, so no way out of the loop needs mending.

use rustc_hash::FxHashSet;

use super::affine::{Affine, Invariant, Preheader};
use super::plan::{Plan, Rewrite};
use super::{Blocks, MOST_TEMPORARIES};
use crate::jit::ir::*;

/// A temporary that holds, at the start of each turn, what the turn before has stored.
pub(super) struct Carried {
    pub cell: CellId,
    /// A load that it replaces.
    load: Value,
}

/// Handles two kinds of load, if all that may write to their object are stores to one address:
///
/// - from an invariant address, with stores to that same one (scalar promotion);
/// - from the address that every turn before has stored to, as in `a[i] = a[i - 1] + x` (predictive commoning).
pub(super) fn promote(preheader: &mut Preheader<'_>, blocks: &Blocks, plan: &mut Plan) {
    let mut promoted: Vec<(Affine, Rewrite)> = Vec::new();
    for load in plan.written_loads.clone() {
        let Some((place, address)) = access(preheader.graph, plan, load) else { continue };
        if let Some(&(_, rewrite)) = promoted.iter().find(|(known, _)| *known == address) {
            plan.rewrites.insert(load, rewrite);
            continue;
        }
        let stride = match (address.line.slope, plan.counting.step) {
            (Invariant::ZERO, _) => 0,
            (Invariant::Constant(slope), Invariant::Constant(step)) if slope.wrapping_mul(step) != 0 => {
                slope.wrapping_mul(step)
            }
            _ => continue,
        };
        let next = Affine { offset: address.offset.wrapping_add(stride), ..address };
        let stores: Vec<Value> = plan.writers(place.object()).collect();
        let is_to_next = |&store: &Value| {
            !plan.rewrites.contains_key(&store)
                && access(preheader.graph, plan, store).is_some_and(|access| access.1 == next)
        };
        let is_kept_up = stride == 0 || runs_in_every_turn(preheader.graph, blocks, &stores);
        if promoted.len() == MOST_TEMPORARIES || !stores.iter().all(is_to_next) || !is_kept_up {
            continue;
        }
        let Operation::Load(_, class) = *preheader.graph.operation(load) else {
            unreachable!("it is a load")
        };
        let cell = preheader.graph.new_temporary(class);
        let rewrite = if stride == 0 { Rewrite::Promoted(cell) } else { Rewrite::Carried(cell) };
        plan.rewrites.extend(
            stores.into_iter().map(|store| (store, Rewrite::Promoted(cell))).chain([(load, rewrite)]),
        );
        plan.carried.push(Carried { cell, load });
        promoted.push((address, rewrite));
    }
}

/// Loads each temporary for the first turn. This must come after the guards, which show that the address is good.
pub(super) fn load_first_values(preheader: &mut Preheader<'_>, plan: &Plan) {
    for &Carried { cell, load } in &plan.carried {
        let pointer = plan.pointer_of(load).expect("its address has a form");
        let first_count = preheader.get(plan.counting.counter);
        let base = preheader.at(pointer.line, first_count);
        let first = preheader.binary(BinaryOp::AddInt, base, Invariant::Constant(pointer.offset));
        let value = preheader.load_through(first, load);
        preheader.compute(Operation::Set(cell, value));
    }
}

/// The place of a load or store, and the form of its whole address.
fn access(graph: &Graph, plan: &Plan, node: Value) -> Option<(Place, Affine)> {
    let (Operation::Load(place, _) | Operation::Store(place, _)) = *graph.operation(node) else {
        return None;
    };
    Some((place, plan.pointer_of(node)?.moved(place.offset)))
}

/// Whether one of these nodes lies on every way round the loop.
fn runs_in_every_turn(graph: &Graph, blocks: &Blocks, nodes: &[Value]) -> bool {
    let mut reached_without = FxHashSet::default();
    for id in blocks.clone() {
        let block = &graph.blocks[id];
        if (id == *blocks.start() || reached_without.contains(&id))
            && !block.nodes.iter().any(|node| nodes.contains(node))
        {
            reached_without.extend(block.terminator.successors());
        }
    }
    !reached_without.contains(blocks.start())
}
