//! Loop versioning: puts a fast copy in front of each innermost counted loop.
//!
//! ```text
//! guards --all hold--> fast loop --too few turns left--> original loop
//!    `---------------------one fails------------------------^
//! ```
//!
//! The guards check the whole range of each index once, and load what does not change. The fast loop then has no such
//! checks or loads, steps its addresses instead of multiplying, and is unrolled. The original loop is left as it is. It
//! makes the last turns, and all turns if a guard fails, so an error comes exactly where and when it would have.

mod affine;
mod analysis;
mod fast_loop;
mod guards;

use std::ops::RangeInclusive;

use super::ir::*;
use super::{Settings, registers};
use affine::Preheader;

/// Fewer turns than this do not repay the guards.
const FEWEST_TURNS: f32 = 8.0;
/// The most nodes of a loop that is versioned, and of all copies of one that is unrolled.
const LARGEST: usize = 400;
const LARGEST_UNROLLED: usize = 200;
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
        let copies = copies(graph, &blocks, nodes, turns);
        let first_new = graph.blocks.len();
        let mut preheader = Preheader::new(graph);
        let Some(mut plan) = analysis::analyse(&mut preheader, &blocks) else { continue };
        if copies == 1 && !plan.saves_work() {
            continue;
        }
        let limit = guards::add(&mut preheader, &mut plan, copies);
        let new_blocks = fast_loop::build(preheader, &blocks, &plan, limit, copies);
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

/// How many turns of the original loop one turn of the fast loop makes.
fn copies(graph: &Graph, blocks: &Blocks, nodes: usize, turns: f32) -> u32 {
    const MOST_EXITS: usize = 3;
    let is_slow = |operation: &Operation| operation.is_call() || operation.change() == Change::Heap;
    let successors = blocks.clone().flat_map(|block| graph.blocks[block].terminator.successors());
    if blocks.clone().flat_map(|block| graph.operations(block)).any(is_slow)
        || successors.filter(|to| !blocks.contains(to)).count() > MOST_EXITS
    {
        return 1;
    }
    let fits =
        |&copies: &u32| copies as usize * nodes <= LARGEST_UNROLLED && turns >= copies as f32 * FEWEST_TURNS;
    [4, 2].into_iter().find(fits).unwrap_or(1)
}
