//! Which frame addresses and real constants wait in registers while a loop runs.
//!
//! Cranelift makes a constant anew in each turn of a loop, and does not move a load out of one. So these are set up on
//! the way into the outermost loop that makes no calls. Across a call they would only fill the native frame.

use super::ir::*;

/// The most real constants of one loop. Others are made where they are used.
const MOST_REALS: usize = 8;

#[derive(Debug, Default)]
pub(super) struct Anchor {
    /// The levels of the display that the loop uses.
    pub levels: Vec<u8>,
    /// The bits of its most used real constants.
    pub reals: Vec<u64>,
}

#[derive(Debug, Default)]
pub(super) struct Anchors {
    anchors: Vec<Anchor>,
    /// For each block, the index of its loop's anchor.
    of_block: Vec<Option<usize>>,
}

impl Anchors {
    pub fn find(graph: &Graph) -> Self {
        let mut found = Self { anchors: Vec::new(), of_block: vec![None; graph.blocks.len()] };
        let is_rare = graph.rare_blocks();
        let calls_often = |block: BlockId| !is_rare[block] && graph.operations(block).any(Operation::is_call);
        for blocks in graph.loops() {
            if found.of_block[*blocks.start()].is_none() && !blocks.clone().any(calls_often) {
                found.of_block[blocks.clone()].fill(Some(found.anchors.len()));
                found.anchors.push(Anchor::of(graph, blocks.filter(|&block| !is_rare[block])));
            }
        }
        found
    }

    /// What is in registers throughout a block.
    pub fn within(&self, block: BlockId) -> Option<&Anchor> {
        Some(&self.anchors[(*self.of_block.get(block)?)?])
    }

    /// What must be set up on the edge between two blocks.
    pub fn entered(&self, from: BlockId, to: BlockId) -> Option<&Anchor> {
        if self.of_block.get(from) == self.of_block.get(to) { None } else { self.within(to) }
    }
}

impl Anchor {
    fn of(graph: &Graph, blocks: impl Iterator<Item = BlockId>) -> Self {
        let mut pointers = Vec::new();
        let mut reals: Vec<(u64, f32)> = Vec::new();
        for block in blocks {
            for operation in graph.operations(block) {
                match *operation {
                    Operation::Real(bits @ 1..) => reals.push((bits, graph.blocks[block].weight)),
                    Operation::Get(cell) | Operation::Set(cell, _) if !graph.cells[cell].in_register => {
                        pointers.push(graph.cells[cell].home.pointer);
                    }
                    Operation::Element { array, .. } => pointers.push(array),
                    _ => operation.clone().for_each_place(|place| pointers.push(place.pointer)),
                }
            }
        }
        reals.sort_by(|one, other| other.1.total_cmp(&one.1));
        let mut anchor = Self::default();
        for (bits, _) in reals {
            if anchor.reals.len() < MOST_REALS && !anchor.reals.contains(&bits) {
                anchor.reals.push(bits);
            }
        }
        for pointer in pointers {
            if let Pointer::Display(level) = pointer
                && !anchor.levels.contains(&level)
            {
                anchor.levels.push(level);
            }
        }
        anchor
    }
}
