//! Dead-code elimination. Cranelift has its own, but if-conversion should not count work that will not be done.

use super::ir::*;

/// Drops each node that has no effect, cannot fail, and whose value is not used.
pub(super) fn eliminate(graph: &mut Graph) {
    let mut is_used = vec![false; graph.nodes.len()];
    // A value's block comes before those of its uses, so one pass backward sees all uses first.
    for id in (0..graph.blocks.len()).rev() {
        if let Some(&mut operand) = graph.blocks[id].terminator.operand() {
            is_used[operand] = true;
        }
        let mut nodes = std::mem::take(&mut graph.blocks[id].nodes);
        for &value in nodes.iter().rev() {
            is_used[value] |= !graph.is_pure(value);
            if is_used[value] {
                graph.nodes[value].operation.for_each_operand(|&mut operand| is_used[operand] = true);
            }
        }
        nodes.retain(|&value| is_used[value]);
        graph.blocks[id].nodes = nodes;
    }
}
