//! Finds the test with which a recursive procedure starts, so that callers can make it themselves.
//!
//! About half of the calls in a tree of them end right after that test.

use std::collections::BTreeMap;

use crate::jit::plan;
use crate::jit::region::{BasicBlock, CodeRegion};
use crate::pcode::{Address, Control, Instruction, Instructions, Verified};

/// The most instructions in the test, and in the way out.
const LONGEST: usize = 16;

/// The first test and the way out after it, if nothing before the test has an effect and the way out is short. The
/// region is left only at the test, for the procedure's real work, which can then start over.
pub(super) fn find(module: &Verified, procedure: u32) -> Option<CodeRegion> {
    let mut instructions = module.instructions(procedure);
    let start = instructions.address();
    let mut depth = 0;
    let (test, jump) = instructions.by_ref().take(LONGEST).find(|&(_, instruction)| {
        depth = module.depth_after(instruction, depth);
        !instruction.op.effects().changes_only_the_stack()
    })?;
    let (taken, not_taken) = (jump.target().filter(|&target| target > test)?, instructions.address());
    if jump.op.effects().control != Control::Branch || depth != 0 {
        return None;
    }
    let way_out = |(start, work)| way_out(module, procedure, start, work);
    let mut blocks = [(not_taken, taken), (taken, not_taken)].into_iter().find_map(way_out)?;
    blocks.insert(0, BasicBlock { code: start..not_taken, depth: 0, weight: 1.0, turns: 0.0, table: None });
    let region = CodeRegion::of_blocks(procedure, plan::start_of(module, procedure), blocks);
    // A local array would be zeroed twice: for the base case, and again by the real call.
    let level = module.facts(procedure).level;
    let is_local_array = |(_, instruction): (Address, Instruction)| {
        instruction.exposed_cells().is_some_and(|cells| cells > 1)
            && instruction.cell(level).is_some_and(|(named, _)| named == level)
    };
    if region.instructions(module).any(is_local_array) {
        return None;
    }
    Some(region)
}

/// The blocks from `start` on, if every way through them soon returns, with no call or loop, and without passing `work`.
fn way_out(module: &Verified, procedure: u32, start: Address, work: Address) -> Option<Vec<BasicBlock>> {
    let mut ahead = BTreeMap::from([(start, 0)]);
    let (mut blocks, mut seen) = (Vec::new(), 0);
    while let Some((start, start_depth)) = ahead.pop_first() {
        let end =
            ahead.first_key_value().map_or(module.procedure(procedure).code.end, |(&address, _)| address);
        let mut instructions = Instructions::new(&module.code, start..end);
        let (mut depth, mut falls_through) = (start_depth, true);
        for (address, instruction) in instructions.by_ref() {
            seen += 1;
            let control = instruction.op.effects().control;
            let goes_back = instruction.target().is_some_and(|target| target <= address);
            let leaves_otherwise = matches!(control, Control::Call | Control::CallValue | Control::JumpOut);
            if seen > LONGEST || address == work || goes_back || leaves_otherwise {
                return None;
            }
            depth = module.depth_after(instruction, depth);
            ahead.extend(instruction.target().map(|target| (target, depth)));
            falls_through = instruction.op.falls_through();
            if control != Control::Next {
                break;
            }
        }
        if falls_through {
            ahead.insert(instructions.address(), depth);
        }
        let code = start..instructions.address();
        blocks.push(BasicBlock { code, depth: start_depth, weight: 0.5, turns: 0.0, table: None });
    }
    Some(blocks)
}
