//! The quick paths of the heap, in line. They keep to the layout that `runtime::heap` describes.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{self as clif, InstBuilder};

use super::Codegen;
use super::memory::{SHORT_BLOCK, shared};
use crate::jit::ir::{Place, Site, Value};
use crate::runtime::{CELL, GENERATION, SMALL_OBJECT, Shared};

const GENERATION_BITS: i64 = -(GENERATION as i64);

fn free_list(cells: u32) -> Place {
    shared(offset_of!(Shared, free_lists), cells)
}

impl Codegen<'_> {
    fn offset_of(&mut self, pointer: clif::Value) -> clif::Value {
        self.builder.ins().band_imm_s(pointer, self.env.layout.heap_mask as i64)
    }

    fn header_at(&mut self, offset: clif::Value) -> clif::Value {
        self.builder.ins().iadd_imm_s(offset, self.env.layout.heap as i64)
    }

    /// Where a pointer leads, whether or not there is an object.
    pub(super) fn header(&mut self, pointer: clif::Value) -> clif::Value {
        let offset = self.offset_of(pointer);
        self.header_at(offset)
    }

    /// A counted object's length, cut short at the end of the heap.
    pub(super) fn bytes_in_heap(&mut self, length: clif::Value, header: clif::Value) -> clif::Value {
        let end = self.constant((self.env.layout.heap + self.env.layout.heap_mask) as i64);
        let room = self.builder.ins().isub(end, header);
        self.builder.ins().umin(length, room)
    }

    /// The address of a live object's header.
    pub(super) fn follow(&mut self, pointer: Value, cells: u32, site: Site) -> clif::Value {
        let bits = self.int(pointer);
        let offset = self.offset_of(bits);
        let header = self.header_at(offset);
        let found = self.builder.ins().load(I64, self.regions.headers, header, 0);
        let has_merged = self.load(shared(offset_of!(Shared, has_merged), 0), I64, self.regions.shared);
        let trusted = self.builder.ins().bor(found, has_merged);
        let is_plainly_live = self.builder.ins().icmp(IntCC::Equal, trusted, bits);
        let live = self.builder.create_block();
        self.unless(is_plainly_live, |this| {
            let is_live = this.is_live(bits);
            let dead = this.builder.create_block();
            this.builder.set_cold_block(dead);
            this.builder.ins().brif(is_live, live, &[], dead, &[]);
            this.builder.switch_to_block(dead);
            this.builder.seal_block(dead);
            this.fail(site, Some(bits));
        });
        self.builder.ins().jump(live, &[]);
        self.builder.switch_to_block(live);
        self.builder.seal_block(live);
        if let Some(fits) = self.ends_in_heap(offset, cells) {
            self.require(fits, site, Some(pointer));
        }
        header
    }

    pub(super) fn can_follow(&mut self, pointer: Value, cells: u32) -> clif::Value {
        let bits = self.int(pointer);
        let (mut holds, offset) = (self.is_live(bits), self.offset_of(bits));
        if let Some(fits) = self.ends_in_heap(offset, cells) {
            holds = self.builder.ins().band(holds, fits);
        }
        self.builder.ins().uextend(I64, holds)
    }

    /// Whether a pointer leads to a cell that equals it and is still a header.
    fn is_live(&mut self, pointer: clif::Value) -> clif::Value {
        let offset = self.offset_of(pointer);
        // The address is spelt unlike the quick path's, which then need not keep what it read in a register.
        let first_cell = self.builder.ins().iadd_imm_s(offset, self.env.layout.heap as i64 + CELL as i64);
        let found = self.builder.ins().load(I64, self.regions.headers, first_cell, -(CELL as i32));
        let difference = self.builder.ins().bxor(found, pointer);

        let bitmap = self.load(shared(offset_of!(Shared, former_headers), 0), I64, self.regions.shared);
        let cell = self.builder.ins().ushr_imm_u(offset, i64::from(CELL.ilog2()));
        let index = self.builder.ins().ushr_imm_u(cell, i64::from(u64::BITS.ilog2()));
        let displacement = self.builder.ins().ishl_imm_u(index, i64::from(CELL.ilog2()));
        let address = self.builder.ins().iadd(bitmap, displacement);
        let word = self.builder.ins().load(I64, self.regions.headers, address, 0);
        // A shift takes its count modulo 64.
        let shifted = self.builder.ins().ushr(word, cell);
        let is_former = self.builder.ins().band_imm_s(shifted, 1);

        let objections = self.builder.ins().bor(difference, is_former);
        self.builder.ins().icmp_imm_s(IntCC::Equal, objections, 0)
    }

    /// Whether an object at this offset ends within the heap. A small one always does.
    fn ends_in_heap(&mut self, offset: clif::Value, cells: u32) -> Option<clif::Value> {
        if cells <= SMALL_OBJECT {
            return None;
        }
        let last_offset = self.env.layout.heap_mask as i64 - i64::from(cells) * CELL as i64;
        Some(self.builder.ins().icmp_imm_s(IntCC::SignedLessThanOrEqual, offset, last_offset))
    }

    pub(super) fn allocate(&mut self, cells: u32, stack_top: Place, depth: u32, site: Site) -> clif::Value {
        let ask_runtime = |this: &mut Self| {
            let arguments = [this.constant(cells.into()), this.address(stack_top), this.calls_left(depth)];
            let pointer = this.call_host(this.env.layout.allocate, &arguments, I64);
            this.require(pointer, site, None);
            pointer
        };
        if cells > SHORT_BLOCK {
            return ask_runtime(self);
        }
        let [reuse, fresh, join] = [(); 3].map(|()| self.builder.create_block());
        let head = self.load(free_list(cells), I64, self.regions.shared);
        self.builder.ins().brif(head, reuse, &[], fresh, &[]);

        self.builder.switch_to_block(reuse);
        self.builder.seal_block(reuse);
        let pointer = self.reuse(head, cells);
        self.builder.ins().jump(join, &[pointer.into()]);

        self.builder.switch_to_block(fresh);
        self.builder.seal_block(fresh);
        let next_place = shared(offset_of!(Shared, heap_next), 0);
        let next = self.load(next_place, I64, self.regions.shared);
        let limit = self.load(shared(offset_of!(Shared, heap_end), 0), I64, self.regions.shared);
        let end = self.builder.ins().iadd_imm_s(next, (i64::from(cells) + 1) * CELL as i64);
        let fits = self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, end, limit);
        let take = |this: &mut Self| {
            this.store(next_place, end, this.regions.shared);
            let header = this.header_at(next);
            this.builder.ins().store(this.regions.headers, next, header, 0);
            next
        };
        let pointer = self.either(fits, take, ask_runtime);
        self.builder.ins().jump(join, &[pointer.into()]);

        self.builder.switch_to_block(join);
        self.builder.seal_block(join);
        self.builder.append_block_param(join, I64)
    }

    /// Takes the deleted object at `offset` off its free list.
    fn reuse(&mut self, offset: clif::Value, cells: u32) -> clif::Value {
        let header = self.header_at(offset);
        let link = self.builder.ins().load(I64, self.regions.headers, header, 0);
        let next = self.offset_of(link);
        self.store(free_list(cells), next, self.regions.shared);
        let generation = self.builder.ins().band_imm_s(link, GENERATION_BITS);
        let pointer = self.builder.ins().bor(generation, offset);
        self.builder.ins().store(self.regions.headers, pointer, header, 0);
        self.zero_at(header, CELL as i32, cells);
        pointer
    }

    pub(super) fn delete(&mut self, pointer: Value, cells: u32, site: Site) {
        let bits = self.int(pointer);
        if cells > SMALL_OBJECT {
            let cells = self.constant(cells.into());
            let deleted = self.call_host(self.env.layout.delete, &[bits, cells], I8);
            self.require(deleted, site, Some(pointer));
        } else {
            let header = self.follow(pointer, cells, site);
            let head = self.load(free_list(cells), I64, self.regions.shared);
            let generation = self.builder.ins().band_imm_s(bits, GENERATION_BITS);
            let generation = self.builder.ins().iadd_imm_s(generation, GENERATION as i64);
            let link = self.builder.ins().bor(generation, head);
            self.builder.ins().store(self.regions.headers, link, header, 0);
            // An object whose generations are used up stays off the list.
            let offset = self.offset_of(bits);
            let head = self.builder.ins().select(generation, offset, head);
            self.store(free_list(cells), head, self.regions.shared);
        }
    }
}
