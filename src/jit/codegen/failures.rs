//! The paths to failure. `halt` and a jump out of a procedure take them too, and the runtime tells them apart.

use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{self as clif, InstBuilder};

use super::Codegen;
use crate::jit::abi;
use crate::jit::ir::*;
use crate::pcode::Address;

impl Codegen<'_> {
    /// Fails at `site` unless `condition` holds. `culprit` is the operand that the message shows.
    pub(super) fn require(&mut self, condition: clif::Value, site: Site, culprit: Option<Value>) {
        self.unless(condition, |this| {
            let culprit = culprit.map(|culprit| this.int(culprit));
            this.fail(site, culprit);
        });
    }

    /// The same, for a message that shows two operands.
    pub(super) fn require_of(&mut self, condition: clif::Value, site: Site, culprits: Culprits) {
        self.unless(condition, |this| {
            let culprits = culprits.map(|culprit| this.int(culprit));
            this.fail_with(site, &culprits);
        });
    }

    pub(super) fn fail(&mut self, site: Site, culprit: Option<clif::Value>) {
        let culprit = culprit.unwrap_or_else(|| self.constant(0));
        self.fail_with(site, &[culprit]);
    }

    fn fail_with(&mut self, site: Site, culprits: &[clif::Value]) {
        let block = *self.failures[site.instance][culprits.len() - 1].get_or_insert_with(|| {
            let block = self.builder.create_block();
            self.builder.set_cold_block(block);
            self.builder.append_block_param(block, I32);
            for _ in culprits {
                self.builder.append_block_param(block, I64);
            }
            block
        });
        let address = self.builder.ins().iconst(I32, i64::from(site.address));
        self.go_to(block, &[&[address], culprits].concat());
    }

    pub(super) fn jump_out(&mut self, frame: Place, target: Address) {
        let arguments = [self.address(frame), self.constant(target.into())];
        self.call_host(self.env.layout.jump_out, &arguments, I8);
    }

    /// Each reports its instruction, and then the inlined call fails in its turn. No variable is written back: either the
    /// program is over, or that was done before the jump.
    pub(super) fn failure_blocks(&mut self) {
        let reporters = [self.env.layout.fail, self.env.layout.fail_with];
        for instance in (0..self.failures.len()).rev() {
            for (block, reporter) in self.failures[instance].into_iter().zip(reporters) {
                let Some(block) = block else { continue };
                self.builder.switch_to_block(block);
                let mut arguments = self.builder.block_params(block).to_vec();
                arguments[0] = self.builder.ins().uextend(I64, arguments[0]);
                self.call_host(reporter, &arguments, I8);
                if let Some(call) = self.graph.inlined_at[instance] {
                    self.fail(call, None);
                    continue;
                } else if self.env.module.features().jumps_out {
                    self.restore_display();
                }
                self.leave(abi::FAILED, None);
            }
        }
    }
}
