//! Loop versioning: puts a fast copy in front of each innermost counted loop.
//!
//! ```text
//! guards --all hold--> fast loop --too few turns left--> original loop
//!    `---------------------one fails------------------------^
//! ```
//!
//! The guards check the whole range of each index once, and load what does not change. The fast loop then has no such
//! checks or loads, steps its addresses instead of multiplying, and is unrolled or vectorised. The original loop is left as it is. It
//! makes the last turns, and all turns if a guard fails, so an error comes exactly where and when it would have.

mod affine;
mod analysis;
mod fast_loop;
mod guards;
mod plan;
mod promotion;
mod speculation;
mod vectors;

use std::ops::RangeInclusive;

use super::ir::*;
use super::{Settings, registers};
use affine::Preheader;
use fast_loop::Unrolling;
use plan::Aliases;

/// Fewer turns than this do not repay the guards.
const FEWEST_TURNS: f32 = 8.0;
/// The most nodes of a loop that is versioned, and about the most instructions of all copies of one that is unrolled.
const LARGEST: usize = 400;
const LARGEST_UNROLLED: usize = 64;
/// The most temporaries of one loop, for addresses and again for promoted cells.
const MOST_TEMPORARIES: usize = 6;

type Blocks = RangeInclusive<BlockId>;

pub(super) fn transform(graph: &mut Graph, settings: Settings) {
    let mut order = Vec::new();
    let (mut placed, count) = (0, graph.blocks.len());
    for blocks in innermost_loops(graph) {
        let head = *blocks.start();
        let turns = if settings.transform_all_loops { f32::INFINITY } else { graph.blocks[head].turns };
        let nodes: usize = graph.blocks[blocks.clone()].iter().map(|block| block.nodes.len()).sum();
        if turns < FEWEST_TURNS || nodes > LARGEST || registers::free_slots(graph) < 2 * MOST_TEMPORARIES {
            continue;
        }
        let first_new = graph.blocks.len();
        let Some(new_blocks) = version(graph, &blocks, turns) else { continue };
        for from in (0..first_new).filter(|from| !blocks.contains(from)) {
            graph.blocks[from].terminator.redirect(|to| if to == head { new_blocks[0] } else { to });
        }
        order.extend((placed..head).chain(new_blocks));
        placed = head;
    }
    if !order.is_empty() {
        graph.reorder(order.into_iter().chain(placed..count));
    }
}

/// Gives the new blocks in order, unless the loop is not a counted one or would gain nothing. The first is the way in.
fn version(graph: &mut Graph, blocks: &Blocks, turns: f32) -> Option<Vec<BlockId>> {
    let mut preheader = Preheader::new(graph);
    let mut plan = match analysis::analyse(&mut preheader, blocks, Aliases::Guarded) {
        Some(plan) => plan,
        None => {
            preheader = Preheader::new(preheader.graph);
            analysis::analyse(&mut preheader, blocks, Aliases::Feared)?
        }
    };
    promotion::promote(&mut preheader, blocks, &mut plan);
    let cost = plan.cost(preheader.graph);
    let vector_body =
        if turns >= 2.0 * FEWEST_TURNS { vectors::vectorise(&mut preheader, blocks, &plan) } else { None };
    let turns_per_copy = if vector_body.is_some() { 2 } else { 1 };
    let copies = copies(preheader.graph, blocks, cost, turns / turns_per_copy as f32);
    if copies == 1 && !plan.saves_work() {
        return None;
    }
    let spare_turns = u32::from(vector_body.as_ref().is_some_and(|body| body.assigns));
    let limit = guards::add(&mut preheader, &mut plan, copies * turns_per_copy + spare_turns);
    promotion::load_first_values(&mut preheader, &plan);
    Some(fast_loop::build(preheader, blocks, &plan, Unrolling { limit, copies, vector_body }))
}

/// The loops that hold no other, call no procedure, and are entered only at their head.
fn innermost_loops(graph: &Graph) -> Vec<Blocks> {
    // For each block, the first and the last one that leads to it.
    let mut sources: Vec<(BlockId, BlockId)> = (0..graph.blocks.len()).map(|block| (block, 0)).collect();
    for (from, block) in graph.blocks.iter().enumerate() {
        for to in block.terminator.successors() {
            sources[to] = (sources[to].0.min(from), sources[to].1.max(from));
        }
    }
    let mut loops = graph.loops();
    loops.retain(|blocks| {
        let is_plain = |block: BlockId| sources[block].0 >= *blocks.start() && sources[block].1 < block;
        let mut operations = blocks.clone().flat_map(|block| graph.operations(block));
        blocks.clone().skip(1).all(is_plain)
            && operations.all(|operation| operation.change() != Change::Anything)
    });
    loops
}

/// How many copies of its body the fast loop gets.
fn copies(graph: &Graph, blocks: &Blocks, cost: usize, turns: f32) -> u32 {
    const MOST_EXITS: usize = 3;
    let is_slow = |operation: &Operation| operation.is_call() || operation.change() == Change::Heap;
    let successors = blocks.clone().flat_map(|block| graph.blocks[block].terminator.successors());
    if blocks.clone().flat_map(|block| graph.operations(block)).any(is_slow)
        || successors.filter(|to| !blocks.contains(to)).count() > MOST_EXITS
    {
        return 1;
    }
    let fits =
        |&copies: &u32| copies as usize * cost <= LARGEST_UNROLLED && turns >= copies as f32 * FEWEST_TURNS;
    [4, 2].into_iter().find(fits).unwrap_or(1)
}
