//! Finds the test with which a recursive procedure starts, so that callers can make it themselves.
//!
//! About half of the calls in a tree of them end right after that test.

use std::collections::BTreeSet;

use crate::pcode::{Address, Instructions, Op, Verified};

/// The most instructions in the test, and in the way out.
const LONGEST: usize = 16;

/// Where the procedure's real work starts, if nothing before it has an effect and the other way is a short one.
pub(super) fn start_of_work(module: &Verified, procedure: u32) -> Option<Address> {
    let mut instructions = module.instructions(procedure);
    let (test, jump) =
        instructions.by_ref().take(LONGEST).find(|(_, instruction)| !is_without_effect(instruction.op))?;
    let (taken, not_taken) =
        (jump.target().filter(|&target| target > test && jump.op != Op::Jump)?, instructions.address());
    [(taken, not_taken), (not_taken, taken)]
        .into_iter()
        .find(|&(work, way_out)| is_way_out(module, procedure, way_out, work))
        .map(|(work, _)| work)
}

/// Whether doing it twice is the same as doing it once.
fn is_without_effect(op: Op) -> bool {
    !op.describe().pushes.is_empty()
        && !matches!(op, Op::KeepInt | Op::KeepReal | Op::New | Op::ReadInt | Op::ReadReal | Op::ReadBool)
}

/// Whether every way on from `start` soon returns, with no call or loop, and without passing `work`.
fn is_way_out(module: &Verified, procedure: u32, start: Address, work: Address) -> bool {
    let mut ahead = BTreeSet::from([start]);
    let mut seen = 0;
    while let Some(start) = ahead.pop_first() {
        for (address, instruction) in
            Instructions::new(&module.code, start..module.procedure(procedure).code.end)
        {
            seen += 1;
            let goes_back = instruction.target().is_some_and(|target| target <= address);
            if seen > LONGEST || address == work || goes_back || instruction.op == Op::Call {
                return false;
            }
            ahead.extend(instruction.target());
            if !instruction.op.falls_through() {
                break;
            }
        }
    }
    true
}
