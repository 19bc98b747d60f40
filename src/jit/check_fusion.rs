//! Makes one comparison do for two checks of a value, as in `inc(top); stack[top] := x`.
//!
//! The narrower check moves up to the wider one. What lies between them can neither fail nor be seen after a failure.

use super::ir::*;

/// `firsts` gives, for each node, the first one with the same value.
pub(super) fn fuse(graph: &mut Graph, firsts: &[Value]) {
    for id in 0..graph.blocks.len() {
        let mut nodes = std::mem::take(&mut graph.blocks[id].nodes);
        // The latest check, its value and its bounds, if nothing has happened since that must come first.
        let mut open: Option<(Value, Value, Bounds)> = None;
        nodes.retain(|&node| {
            match *graph.operation(node) {
                Operation::CheckIndex(checked, narrow) | Operation::CheckRange(checked, narrow) => {
                    if let Some((check, value, wide)) = open.take()
                        && firsts[value] == firsts[checked]
                        && wide.low <= narrow.low
                        && narrow.high <= wide.high
                    {
                        graph.nodes[check].operation =
                            Operation::CheckTwice { value, wide, narrow, later: graph.nodes[node].site };
                        return false;
                    }
                    open = Some((node, checked, narrow));
                }
                Operation::Set(..) | Operation::Store(..) | Operation::StoreByte(..) => {}
                _ if graph.is_pure(node) => {}
                _ => open = None,
            }
            true
        });
        graph.blocks[id].nodes = nodes;
    }
}
