//! Variables that stand for constants, which the languages have no other way to name.
//!
//! Knowing them turns a division into a multiplication and lets a loop's bound prove its indexes, also in code
//! that is compiled without the assignment.

use rustc_hash::FxHashMap;

use crate::pcode::{Address, Control, Op, Verified};

/// A variable whose only assignment gives it this integer, and lies on every way to the code after it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Constant {
    pub value: i64,
    pub assigned_at: Address,
    /// Whether the assignment comes before its procedure's first call, so that nested procedures see it too.
    pub precedes_calls: bool,
}

/// The constants in a procedure's frame, by cell. `candidates` are the cells, sorted, that only one instruction writes.
pub(super) fn find(module: &Verified, procedure: u32, candidates: &[u32]) -> FxHashMap<u32, Constant> {
    let mut constants: FxHashMap<u32, Constant> = FxHashMap::default();
    // The known values on top of the operand stack.
    let mut known: Vec<i64> = Vec::new();
    let (mut may_be_skipped_until, mut precedes_calls) = (0, true);
    for (address, instruction) in module.instructions(procedure) {
        if constants.len() == candidates.len() {
            break;
        }
        let [operand, ..] = instruction.operands;
        if address <= may_be_skipped_until {
            known.clear();
        }
        let result = match (instruction.op, &known[..]) {
            _ if address < may_be_skipped_until => None,
            (Op::PushInt, _) => Some(operand),
            (Op::LoadInt, _) => constants.get(&(operand as u32)).map(|constant| constant.value),
            (Op::Check, [.., x]) => Some(*x),
            (Op::NegInt, [.., x]) => Some(x.wrapping_neg()),
            (Op::AddInt | Op::AddChecked, [.., x, y]) => Some(x.wrapping_add(*y)),
            (Op::SubInt | Op::SubChecked, [.., x, y]) => Some(x.wrapping_sub(*y)),
            (Op::MulInt | Op::MulChecked, [.., x, y]) => Some(x.wrapping_mul(*y)),
            (Op::DivInt | Op::DivChecked, [.., x, y]) => x.checked_div(*y),
            (Op::StoreInt, &[.., value]) if candidates.binary_search(&(operand as u32)).is_ok() => {
                constants.insert(operand as u32, Constant { value, assigned_at: address, precedes_calls });
                None
            }
            // Knowing nothing of an instruction is always right.
            _ => None,
        };
        known.truncate(if result.is_some() { known.len() - module.pops(instruction) } else { 0 });
        known.extend(result);
        may_be_skipped_until = may_be_skipped_until.max(instruction.target().unwrap_or(0));
        precedes_calls &= !matches!(instruction.op.effects().control, Control::Call | Control::CallValue);
        // A jump out of the call may land past any later assignment.
        if !precedes_calls && module.features().jumps_out {
            break;
        }
    }
    constants
}
