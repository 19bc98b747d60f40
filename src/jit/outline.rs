//! The loops of a procedure, and where long code is cut into pieces.
//!
//! Cranelift's time grows faster than a function's size, so no native function gets more than a bounded piece.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::pcode::{Address, Instructions, Verified};

/// A run of code that becomes one native function. It starts and ends with all values in memory.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub code: Range<Address>,
    /// Where control can come in, with the depth of the operand stack there.
    pub entries: BTreeMap<Address, u32>,
}

/// From each loop's head to the end of the last jump back to it.
pub(super) type Loops = BTreeMap<Address, Address>;

pub(super) fn find_loops(module: &Verified, code: Range<Address>) -> Loops {
    let mut loops = Loops::new();
    let mut instructions = Instructions::new(&module.code, code);
    while let Some((address, instruction)) = instructions.next() {
        if let Some(head) = instruction.target().filter(|&target| target <= address) {
            loops.insert(head, instructions.address());
        }
    }
    loops
}

/// Cuts code that starts with an empty stack into pieces of about `size` bytes. A loop that fits in one is
/// kept whole, and a statement too unless it is very long.
pub(super) fn cut(module: &Verified, code: Range<Address>, loops: &Loops, size: u32) -> Vec<Piece> {
    let piece_at = |start: Address, depth: Option<u32>| Piece {
        code: start..code.end,
        entries: depth.map(|depth| (start, depth)).into_iter().collect(),
    };
    let mut pieces = vec![piece_at(code.start, Some(0))];
    let mut jumps = Vec::new();
    let mut depths_ahead = BTreeMap::new();
    // Unknown in code that nothing here leads to.
    let mut depth = Some(0);
    let mut whole_until = code.start;

    let mut instructions = Instructions::new(&module.code, code.clone());
    while let (at_form_start, Some((address, instruction))) =
        (instructions.at_form_start(), instructions.next())
    {
        let loop_end = loops.get(&address);
        depth = depths_ahead.remove(&address).or(loop_end.map(|_| 0)).or(depth);
        let last = pieces.last_mut().expect("there is a first piece");
        let filled = address - last.code.start;
        let may_cut = at_form_start && address >= whole_until;
        if may_cut && filled >= size.saturating_mul(if depth == Some(0) { 1 } else { 2 }) {
            last.code.end = address;
            pieces.push(piece_at(address, depth));
        }
        if let Some(&end) = loop_end.filter(|&&end| address >= whole_until && end - address <= size) {
            whole_until = end;
        }

        let Some(before) = depth else { continue };
        let after = before - module.pops(instruction) as u32 + instruction.op.describe().pushes.len() as u32;
        if let Some(target) = instruction.target().filter(|target| code.contains(target)) {
            jumps.push((pieces.len() - 1, target, after));
            if target > address {
                depths_ahead.insert(target, after);
            }
        }
        depth = instruction.op.falls_through().then_some(after);
    }

    for (from, target, depth) in jumps {
        let to = pieces.partition_point(|piece| piece.code.end <= target);
        if to != from {
            pieces[to].entries.insert(target, depth);
        }
    }
    pieces.retain(|piece| !piece.entries.is_empty());
    pieces
}
