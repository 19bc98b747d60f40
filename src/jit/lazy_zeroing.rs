//! Zeroes a large local array only as far as a call uses it.
//!
//! Pascal programs declare a local array for the largest case, as a merge sort does, and mostly use a small part. The
//! function then keeps the extent of that part, and each access first makes sure that it lies within. The rest is zeroed
//! when the array's address is taken, or at a side exit.
//!
//! This comes after every pass that moves or copies an access, so none of those needs to know.

use super::Settings;
use super::ir::*;
use super::region::MOST_TURNS;
use crate::runtime::CELL;

/// Fewer cells are zeroed sooner than their part is tracked.
const FEWEST_CELLS: u32 = 256;
/// About how many cells are zeroed in the time of one access's test.
const CELLS_PER_TEST: f32 = 8.0;
/// The most arrays of one function.
const MOST_ARRAYS: usize = 8;

/// Whether an array is worth a `ZeroLocal`, which this pass may then replace.
pub(super) fn is_candidate(cells: u32, settings: Settings) -> bool {
    cells >= if settings.transform_all_loops { 2 } else { FEWEST_CELLS }
}

pub(super) fn defer(graph: &mut Graph, settings: Settings) {
    let mut arrays: Vec<(Place, u32)> = Vec::new();
    for operation in (0..graph.blocks.len()).flat_map(|block| graph.operations(block)) {
        if let Operation::ZeroLocal(start, cells) = *operation
            && arrays.len() < MOST_ARRAYS
            && !arrays.contains(&(start, cells))
        {
            arrays.push((start, cells));
        }
    }
    for (number, (start, cells)) in arrays.into_iter().enumerate() {
        if cost(graph, start.object(), cells)
            .is_some_and(|cost| cost < cells as f32 || settings.transform_all_loops)
        {
            rewrite(graph, LazyArray { number, start, cells });
        }
    }
}

/// The bytes that an operation reaches from each of its places, unless it lets the address go.
fn reach(graph: &Graph, operation: &Operation) -> Option<u64> {
    match *operation {
        Operation::LoadByte(_) | Operation::StoreByte(..) => Some(1),
        Operation::Load(..) | Operation::Store(..) => Some(CELL),
        Operation::LoadPair(_) | Operation::StorePair(..) => Some(2 * CELL),
        Operation::Copy { cells, .. } | Operation::Zero(_, cells) => Some(u64::from(cells) * CELL),
        Operation::CopyBytes { bytes, .. } => graph.constant(bytes).map(i64::cast_unsigned),
        _ => None,
    }
}

fn places(operation: &Operation) -> Vec<Place> {
    let mut places = Vec::new();
    operation.clone().for_each_place(|place| places.push(*place));
    places
}

/// About how many cells could be zeroed in the time that an array's accesses would take, in one call.
/// Gives nothing if its cells are reached as anything else, or by a loop that may be very long.
fn cost(graph: &Graph, array: Object, cells: u32) -> Option<f32> {
    if graph.cells.iter().any(|cell| cell.object().may_overlap(array)) {
        return None;
    }
    let (mut cost, mut calls) = (0.0, 0f32);
    for (block, head) in graph.blocks.iter().zip(graph.innermost_heads()) {
        for &node in &block.nodes {
            let operation = graph.operation(node);
            for place in places(operation) {
                let Target::Memory(object @ Object::Variable { .. }) = place.target else { continue };
                if !object.may_overlap(array) {
                    continue;
                } else if object != array || graph.blocks[head].turns >= MOST_TURNS {
                    return None;
                } else if let Operation::ZeroLocal(..) = operation {
                    calls += block.weight;
                    continue;
                }
                let reached = reach(graph, operation).map_or(cells as f32, |bytes| (bytes / CELL) as f32);
                cost += block.weight * (reached + CELLS_PER_TEST);
            }
        }
    }
    Some(cost / calls.max(f32::MIN_POSITIVE))
}

fn rewrite(graph: &mut Graph, array: LazyArray) {
    let Object::Variable { scope, .. } = array.start.object() else { unreachable!("it is a local variable") };
    let whole = Operation::Touch { array, place: array.start, bytes: u64::from(array.cells) * CELL };
    for id in 0..graph.blocks.len() {
        for node in std::mem::take(&mut graph.blocks[id].nodes) {
            let operation = graph.operation(node).clone();
            if matches!(operation, Operation::ZeroLocal(start, _) if start == array.start) {
                graph.add(id, Operation::Untouched(array), Site::default());
                continue;
            }
            for place in places(&operation).into_iter().filter(|place| place.target == array.start.target) {
                let touch = match reach(graph, &operation) {
                    Some(0) => continue,
                    Some(bytes) => Operation::Touch { array, place, bytes },
                    None => whole.clone(),
                };
                graph.add(id, touch, Site::default());
            }
            graph.blocks[id].nodes.push(node);
        }
        if let Terminator::Leave { instance, .. } = graph.blocks[id].terminator
            && (scope == Scope::Own
                || graph.instance_chain(instance).any(|active| scope == Scope::Inlined(active)))
        {
            graph.add(id, whole.clone(), Site::default());
        }
    }
}
