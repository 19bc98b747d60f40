//! Control-flow simplification: jumps go past empty blocks, and a block joins the only one that leads to it.
//!
//! Inlining, unrolling and conditions that are always true leave many such blocks, which hide short branches from
//! if-conversion.

use super::ir::*;

pub(super) fn straighten(graph: &mut Graph) {
    let mut is_head = vec![false; graph.blocks.len()];
    graph.loops().iter().for_each(|blocks| is_head[*blocks.start()] = true);
    // Going backward, the block after an empty one is already as far on as can be.
    let mut shortcuts: Vec<BlockId> = (0..graph.blocks.len()).collect();
    for (id, block) in graph.blocks.iter().enumerate().rev() {
        if let Terminator::Jump(next) = block.terminator
            && block.nodes.is_empty()
            && next > id
            && !is_head[id]
            && !is_head[next]
        {
            shortcuts[id] = shortcuts[next];
        }
    }
    graph.blocks.iter_mut().for_each(|block| block.terminator.redirect(|to| shortcuts[to]));
    graph.reorder([]);

    let predecessors = graph.predecessor_counts();
    // The entry block stays apart, since variables are loaded at its end.
    for id in 1..graph.blocks.len() {
        while let Terminator::Jump(next) = graph.blocks[id].terminator
            && next > id
            && predecessors[next] == 1
            && graph.blocks[id + 1..next]
                .iter()
                .all(|between| matches!(between.terminator, Terminator::Unreachable))
        {
            let Block { nodes, terminator, .. } = std::mem::take(&mut graph.blocks[next]);
            graph.blocks[id].nodes.extend(nodes);
            graph.blocks[id].terminator = terminator;
        }
    }
    graph.reorder([]);
}
