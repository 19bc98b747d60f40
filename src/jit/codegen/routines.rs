//! Calls of the runtime's routines.

use std::mem::offset_of;

use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{self as clif, InstBuilder, MemFlagsData, StackSlotData, StackSlotKind};

use super::Codegen;
use super::memory::shared;
use crate::jit::ir::*;
use crate::pcode::HeapUse;
use crate::runtime::{CELL, MOST_ARGUMENTS, Shared};

impl Codegen<'_> {
    /// Gives the first slot that the routine pushes, if any. `node` is the call's own.
    pub(super) fn routine(&mut self, node: Value, call: &RoutineCall, site: Site) -> Option<clif::Value> {
        let results = match call.quick_path {
            Some(path) => self.quick_or_slow(
                |this, slow| this.take_quick_path(path, &call.words, slow),
                |this| this.call_routine(call, site),
            ),
            None => self.call_routine(call, site),
        };
        if let Some(&size) = results.get(1) {
            self.second_results.insert(node, size);
        }
        results.first().copied()
    }

    /// Gives the slots that the routine pushes.
    fn call_routine(&mut self, call: &RoutineCall, site: Site) -> Vec<clif::Value> {
        let slot = *self.routine_words.get_or_insert_with(|| {
            let bytes = MOST_ARGUMENTS as u32 * CELL as u32;
            self.builder.create_sized_stack_slot(StackSlotData::new(
                StackSlotKind::ExplicitSlot,
                bytes,
                CELL.ilog2() as u8,
            ))
        });
        if call.op.effects().heap == Some(HeapUse::Manages) {
            let (end, calls_left) = (self.address(call.stack_top), self.calls_left(call.depth));
            self.store(shared(offset_of!(Shared, stack_end), 0), end, self.regions.shared);
            self.store(shared(offset_of!(Shared, calls_left), 0), calls_left, self.regions.shared);
        }
        let (words, offsets) = (self.builder.ins().stack_addr(I64, slot, 0), (0..).step_by(CELL as usize));
        for (offset, &word) in offsets.clone().zip(&call.words) {
            let word = self.any(word);
            self.builder.ins().store(MemFlagsData::trusted(), word, words, offset);
        }
        let arguments = [self.constant(self.env.layout.runtime as i64), words];
        let succeeded = self.call_address(self.env.layout.routine(call.op), &arguments, I8);
        self.require(succeeded, site, None);
        let load = |(offset, &pushed)| {
            self.builder.ins().load(Class::of(pushed).ty(), MemFlagsData::trusted(), words, offset)
        };
        offsets.zip(call.op.describe().pushes).map(load).collect()
    }
}
