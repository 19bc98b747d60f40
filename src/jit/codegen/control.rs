//! Blocks and the ways between them, side exits, the profile's counters, and polls.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{self as clif, InstBuilder, JumpTableData, MemFlagsData};
use cranelift_frontend::Switch;

use super::Codegen;
use super::calls::OWN_FRAME;
use crate::jit::abi;
use crate::jit::ir::*;
use crate::jit::registers::Slots;
use crate::pcode::Address;
use crate::runtime::Edge;

/// Side exits beyond this many share their code, which ties their variables to common registers.
const MOST_SEPARATE_EXITS: usize = 8;
/// A jump table may have this many entries for each case.
const MOST_SPARSE: u64 = 8;

impl Codegen<'_> {
    pub(super) fn all_blocks(&mut self) {
        let graph = self.graph;
        let is_rare = graph.rare_blocks();
        // The blocks that are jumped to from later ones, and so cannot be sealed yet.
        let mut is_reentered = vec![false; graph.blocks.len()];
        graph.loops().iter().for_each(|blocks| is_reentered[*blocks.start()] = true);
        for (id, block) in graph.blocks.iter().enumerate() {
            if matches!(block.terminator, Terminator::Unreachable) {
                continue;
            }
            self.builder.switch_to_block(self.blocks[id]);
            if is_rare[id] && self.env.unit.tier.is_optimised() {
                self.builder.set_cold_block(self.blocks[id]);
            }
            if !is_reentered[id] {
                self.builder.seal_block(self.blocks[id]);
            }
            if id == 0 && self.env.unit.tier.is_procedure() {
                self.prologue();
            }
            self.block(id);
            block.terminator.successors().for_each(|next| is_reentered[next] |= self.loop_tests[id]);
        }
        self.anchor = None;
        for (stored, block) in std::mem::take(&mut self.departures) {
            self.builder.switch_to_block(block);
            self.builder.seal_block(block);
            let exit = self.builder.block_params(block)[0];
            self.depart(stored, exit);
        }
    }

    fn block(&mut self, id: BlockId) {
        let block = &self.graph.blocks[id];
        self.anchor = self.anchors.within(id);
        for &value in &block.nodes {
            let around = self.registers.around(value);
            self.store_variables(around.store_before);
            self.values[value] = self.node(value);
            self.load_variables(around.load_after);
        }
        if id == 0 {
            self.load_variables(self.registers.load_on_entry);
        }
        for next in block.terminator.successors() {
            self.set_anchor(id, next);
        }
        match block.terminator {
            Terminator::Jump(head) if head <= id && self.loop_tests[head] => self.block(head),
            Terminator::Jump(to) => drop(self.builder.ins().jump(self.blocks[to], &[])),
            Terminator::Branch { condition, then, otherwise } => self.branch(condition, then, otherwise),
            Terminator::Switch { subject, ref cases, default } => self.switch(subject, cases, default),
            Terminator::Leave { exit, .. } => self.side_exit(self.registers.store_on_exit[id], exit),
            Terminator::Return(result) => {
                self.store_variables(self.registers.store_on_exit[id]);
                self.restore_display();
                self.leave(abi::RETURNED, result);
            }
            Terminator::Stop => self.leave(abi::STOPPED, None),
            Terminator::Fail(site) => self.fail(site, None),
            Terminator::Unreachable => unreachable!("such a block is passed over"),
        }
    }

    /// Cranelift lays out a branch's second target first, so that should be the likelier one.
    fn branch(&mut self, condition: Value, then: BlockId, otherwise: BlockId) {
        // A comparison of reals has no opposite that every processor tests as quickly.
        let is_swapped = self.env.unit.tier.is_optimised()
            && self.graph.blocks[then].weight > self.graph.blocks[otherwise].weight
            && !matches!(self.graph.operation(condition), Operation::Binary(BinaryOp::CompareReal(_), ..));
        let (first, second) = if is_swapped { (otherwise, then) } else { (then, otherwise) };
        let condition = self.condition(condition, is_swapped);
        self.builder.ins().brif(condition, self.blocks[first], &[], self.blocks[second], &[]);
    }

    fn switch(&mut self, subject: Value, cases: &[(i64, BlockId)], default: BlockId) {
        let (known, subject, default) = (self.ranges[subject], self.int(subject), self.blocks[default]);
        let keys = || cases.iter().map(|case| case.0);
        let (least, most) = (keys().min().unwrap_or(0), keys().max().unwrap_or(0));
        let span = most.abs_diff(least);
        if span >= MOST_SPARSE * cases.len() as u64 || cases.len() < 3 {
            let mut search = Switch::new();
            cases
                .iter()
                .for_each(|&(key, block)| search.set_entry(key.cast_unsigned().into(), self.blocks[block]));
            return search.emit(&mut self.builder, subject, default);
        }
        // The table takes 32 bits, so the upper ones are tested first.
        let index = self.builder.ins().iadd_imm_s(subject, least.wrapping_neg());
        if !known.lies_within(Bounds {
            low: least.saturating_sub(i32::MAX.into()),
            high: least.saturating_add(i32::MAX.into()),
        }) {
            let is_in_table =
                self.builder.ins().icmp_imm_s(IntCC::UnsignedLessThanOrEqual, index, span as i64);
            self.go_on_if(is_in_table, default);
        }
        let index = self.builder.ins().ireduce(I32, index);
        let mut targets = vec![default; span as usize + 1];
        cases.iter().for_each(|&(key, block)| targets[key.abs_diff(least) as usize] = self.blocks[block]);
        let mut call = |block: clif::Block| self.builder.func.dfg.block_call(block, &[]);
        let table =
            JumpTableData::new(call(default), &targets.into_iter().map(&mut call).collect::<Vec<_>>());
        let table = self.builder.create_jump_table(table);
        self.builder.ins().br_table(index, table);
    }

    fn side_exit(&mut self, stored: Slots, exit: usize) {
        let exit = self.constant(exit as i64);
        if self.graph.exits.len() <= MOST_SEPARATE_EXITS {
            return self.depart(stored, exit);
        }
        let shared =
            self.departures.iter().find(|departure| departure.0 == stored).map(|departure| departure.1);
        let block = shared.unwrap_or_else(|| {
            let block = self.builder.create_block();
            self.builder.set_cold_block(block);
            self.builder.append_block_param(block, I64);
            self.departures.push((stored, block));
            block
        });
        self.builder.ins().jump(block, &[exit.into()]);
    }

    /// Stores variables, and takes the side exit whose number is `exit`.
    fn depart(&mut self, stored: Slots, exit: clif::Value) {
        self.store_variables(stored);
        let results = if self.env.unit.tier.is_procedure() {
            self.restore_display();
            let arguments = [self.constant(self.env.id.into()), exit, self.params[0], self.params[1]];
            let returned = self.call_host(self.env.layout.finish_call, &arguments, I8);
            self.with_result(returned, OWN_FRAME, self.gives_result())
        } else {
            vec![self.builder.ins().iadd_imm_s(exit, abi::FIRST_EXIT as i64)]
        };
        self.builder.ins().return_(&results);
    }

    pub(super) fn leave(&mut self, ending: u64, result: Option<Value>) {
        let ty = self.builder.func.signature.returns[0].value_type;
        let mut results = vec![self.builder.ins().iconst(ty, ending as i64)];
        match result {
            Some(result) if self.gives_result() => results.push(self.int(result)),
            Some(result) => self.store(OWN_FRAME, self.any(result), self.regions.data),
            None if self.gives_result() => results.push(self.constant(0)),
            None => {}
        }
        self.builder.ins().return_(&results);
    }

    pub(super) fn count(&mut self, edge: Edge) -> clif::Value {
        let counter = self.counter_of(edge);
        let count = self.increment(counter);
        let phase = self
            .builder
            .ins()
            .band_imm_u(count, i64::from(u32::from(self.env.period).next_power_of_two() - 1));
        self.builder.ins().uextend(I64, phase)
    }

    pub(super) fn count_branch(&mut self, jump: Address, is_taken: Value) {
        let (first, is_taken) = (self.counter_of(Edge { jump, taken: false }), self.int(is_taken));
        let offset = self.builder.ins().ishl_imm_u(is_taken, size_of::<u32>().ilog2() as i64);
        let counter = self.builder.ins().iadd(first, offset);
        self.increment(counter);
    }

    fn counter_of(&mut self, edge: Edge) -> clif::Value {
        let jump = self.env.module.code.as_ptr().addr() + edge.jump as usize;
        self.constant(self.env.layout.counters.counter(jump, edge.taken) as i64)
    }

    /// Only this thread writes a counter, and an aligned store of it is atomic on every supported processor.
    fn increment(&mut self, counter: clif::Value) -> clif::Value {
        let count = self.builder.ins().load(I32, MemFlagsData::trusted(), counter, 0);
        let count = self.builder.ins().iadd_imm_s(count, 1);
        self.builder.ins().store(MemFlagsData::trusted(), count, counter, 0);
        count
    }

    pub(super) fn poll(&mut self, site: Site) {
        let flag = self.constant(self.env.layout.interrupt.expect("only a run with a flag is polled") as i64);
        let flag = self.builder.ins().atomic_load(I8, MemFlagsData::trusted(), flag);
        let goes_on = self.builder.ins().icmp_imm_s(IntCC::Equal, flag, 0);
        self.require(goes_on, site, None);
    }
}
