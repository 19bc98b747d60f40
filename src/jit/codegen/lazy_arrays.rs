//! Keeping track of the zeroed part of a local array, in the native frame.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{self as clif, InstBuilder, MemFlagsData, StackSlotData, StackSlotKind};

use super::Codegen;
use crate::jit::ir::*;
use crate::jit::zeroed_part::ZeroedPart;
use crate::runtime::CELL;

const START: i32 = offset_of!(ZeroedPart, start) as i32;
const BYTES: i32 = offset_of!(ZeroedPart, bytes) as i32;

impl Codegen<'_> {
    fn zeroed_part(&mut self, array: LazyArray) -> clif::Value {
        let slot = *self.zeroed_parts.entry(array.number).or_insert_with(|| {
            let (size, alignment) = (size_of::<ZeroedPart>() as u32, align_of::<ZeroedPart>().ilog2() as u8);
            self.builder.create_sized_stack_slot(StackSlotData::new(
                StackSlotKind::ExplicitSlot,
                size,
                alignment,
            ))
        });
        self.builder.ins().stack_addr(I64, slot, 0)
    }

    pub(super) fn untouched(&mut self, array: LazyArray) {
        let (part, zero) = (self.zeroed_part(array), self.constant(0));
        for field in [START, BYTES] {
            self.builder.ins().store(MemFlagsData::trusted(), zero, part, field);
        }
    }

    pub(super) fn touch(&mut self, array: LazyArray, place: Place, bytes: u64) {
        let quick = |this: &mut Self, slow: clif::Block| {
            let part = this.zeroed_part(array);
            let [start, size] = [START, BYTES]
                .map(|field| this.builder.ins().load(I64, MemFlagsData::trusted(), part, field));
            // The part is made of whole cells.
            let last = if bytes > CELL { Some(place.moved_bytes(bytes as i64 - 1)) } else { None };
            for byte in [place].into_iter().chain(last) {
                let address = this.address(byte);
                let offset = this.builder.ins().isub(address, start);
                let is_within = this.builder.ins().icmp(IntCC::UnsignedLessThan, offset, size);
                this.go_on_if(is_within, slow);
            }
            Vec::new()
        };
        let extend = |this: &mut Self| {
            let arguments = [
                this.zeroed_part(array),
                this.address(array.start),
                this.constant(i64::from(array.cells) * CELL as i64),
                this.address(place),
                this.constant(bytes as i64),
            ];
            this.call_address(this.env.layout.extend_zeroed_part, &arguments, I8);
            Vec::new()
        };
        self.quick_or_slow(quick, extend);
    }
}
