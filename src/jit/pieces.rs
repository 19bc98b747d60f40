//! Cuts a whole procedure into the pieces that become its baseline functions.
//!
//! Cranelift's time grows faster than a function's size, so no native function gets more than a bounded piece.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::Entry;
use super::survey::Survey;
use crate::pcode::{Address, Verified};

/// A run of code that starts and ends with all values in memory.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub code: Range<Address>,
    /// Where control can come in: from other pieces, and from optimised code at both ends of each loop.
    pub entries: BTreeSet<Entry>,
    pub has_loop: bool,
}

/// Pieces of about `size` bytes. A loop that fits in one is kept whole, and a statement too unless it is very long.
pub(super) fn cut(module: &Verified, survey: &Survey, procedure: u32, size: u32) -> Vec<Piece> {
    let code = &module.procedure(procedure).code;
    let piece_at = |address: Address, depth: Option<u32>| Piece {
        code: address..code.end,
        entries: depth.map(|depth| Entry { address, depth }).into_iter().collect(),
        has_loop: false,
    };
    let mut pieces = vec![piece_at(code.start, Some(0))];
    let mut jumps = Vec::new();
    let mut depths_ahead = BTreeMap::new();
    // Unknown in code that nothing here leads to.
    let mut depth = Some(0);
    let (mut whole_until, mut in_loop_until) = (code.start, code.start);
    let mut next_head = survey.next_loop_head(code.start);
    let mut loop_ends = BTreeSet::new();

    let mut instructions = module.instructions(procedure);
    while let (at_form_start, Some((address, instruction))) =
        (instructions.at_form_start(), instructions.next())
    {
        let loop_end = if address == next_head { survey.loop_end(address) } else { None };
        depth = depths_ahead.remove(&address).or(loop_end.map(|_| 0)).or(depth);
        let last = pieces.last_mut().expect("there is a first piece");
        let filled = address - last.code.start;
        let may_cut = at_form_start && address >= whole_until;
        if may_cut && filled >= size.saturating_mul(if depth == Some(0) { 1 } else { 2 }) {
            last.code.end = address;
            pieces.push(piece_at(address, depth));
        }
        if let Some(end) = loop_end {
            next_head = survey.next_loop_head(address + 1);
            in_loop_until = in_loop_until.max(end);
            loop_ends.insert(end);
            if address >= whole_until && end - address <= size {
                whole_until = end;
            }
        }

        let is_loop_boundary = loop_ends.remove(&address) || loop_end.is_some();
        let Some(before) = depth else { continue };
        let index = pieces.len() - 1;
        pieces[index].has_loop |= address < in_loop_until;
        if is_loop_boundary {
            pieces[index].entries.insert(Entry { address, depth: before });
        }
        let after = module.depth_after(instruction, before);
        if let Some(target) = instruction.target().filter(|&target| target > address) {
            jumps.push((index, Entry { address: target, depth: after }));
            depths_ahead.insert(target, after);
        }
        depth = if instruction.op.falls_through() { Some(after) } else { None };
    }

    for (from, target) in jumps {
        let to = pieces.partition_point(|piece| piece.code.end <= target.address);
        if to != from {
            pieces[to].entries.insert(target);
        }
    }
    pieces.retain(|piece| !piece.entries.is_empty());
    pieces
}
