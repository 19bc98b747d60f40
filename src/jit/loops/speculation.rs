//! Which checks and loads of a loop are worth making before it.

use super::Blocks;
use crate::jit::ir::*;

/// For each block of a loop, whether to make its checks before the loop. That is never wrong, but a guard that fails
/// loses the fast loop. So a block that only some turns run is left alone if its condition may be there to protect it.
pub(super) fn speculable_blocks(graph: &Graph, blocks: &Blocks) -> Vec<bool> {
    let head = *blocks.start();
    let tests_only_data = |block: BlockId| {
        let branches = graph.blocks[block].terminator.successors().count() > 1;
        !branches
            || graph
                .operations(block)
                .any(|operation| matches!(operation, Operation::Load(..) | Operation::LoadByte(_)))
    };
    let conditions_protect_nothing = blocks.clone().skip(1).all(tests_only_data);
    let mut skipped_until = head;
    let may_speculate = |block: BlockId| {
        let runs_in_every_turn = block >= skipped_until;
        for next in graph.blocks[block].terminator.successors().filter(|next| blocks.contains(next)) {
            skipped_until = skipped_until.max(if next == head { BlockId::MAX } else { next });
        }
        runs_in_every_turn || conditions_protect_nothing
    };
    blocks.clone().map(may_speculate).collect()
}
