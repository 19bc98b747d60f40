//! From a [`Graph`] to Cranelift's IR. This file has the blocks, the values and the paths to failure.
//!
//! No instruction that is emitted can trap: every condition is tested first, and leads to a cold block.

mod arithmetic;
mod calls;
mod heap;
mod memory;

use cranelift_codegen::ir::types::{F64, I8, I32, I64};
use cranelift_codegen::ir::{self as clif, BlockArg, InstBuilder, MemFlagsData, Type};
use cranelift_codegen::isa::TargetIsa;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Switch, Variable};
use rustc_hash::FxHashMap;

use super::abi::{self, Layout};
use super::ir::*;
use super::ranges::{self, Interval};
use super::registers::Registers;
use super::survey::Survey;
use super::{Quality, Shape, Unit, lower, repeats, selects};
use crate::pcode::Verified;
use memory::Regions;

/// What every function of a run is compiled against.
#[derive(Clone, Copy)]
pub(super) struct Environment<'a> {
    pub module: &'a Verified,
    pub survey: &'a Survey,
    pub layout: &'a Layout,
    /// For each procedure, whether its entry in the table is set before this function can run.
    pub linked: &'a [bool],
}

struct Codegen<'a> {
    env: Environment<'a>,
    unit: &'a Unit,
    graph: &'a Graph,
    registers: Registers,
    ranges: Vec<Interval>,
    loop_tests: Vec<bool>,
    /// Whether the block that is being emitted lies in a loop that is worth optimising.
    in_loop: bool,
    builder: FunctionBuilder<'a>,
    regions: Regions,
    /// The function's parameters: the frame, the calls left, and then the arguments or the entry address.
    params: Vec<clif::Value>,
    blocks: Vec<clif::Block>,
    values: Vec<Option<clif::Value>>,
    variables: Vec<Variable>,
    /// For each instance, the block that takes a failing instruction's address and operand.
    failures: Vec<Option<clif::Block>>,
    /// What the display held for this level, if the function replaces it.
    hidden_frame: Option<clif::Value>,
    signatures: FxHashMap<(usize, Type), clif::SigRef>,
}

impl Class {
    fn ty(self) -> Type {
        if self == Self::Real { F64 } else { I64 }
    }
}

/// Fills an empty function with the code of `unit`.
pub(super) fn generate(
    env: Environment<'_>,
    unit: &Unit,
    isa: &dyn TargetIsa,
    function: &mut clif::Function,
    scratch: &mut FunctionBuilderContext,
) {
    let mut graph = lower::lower(env.module, env.survey, unit);
    let registers = Registers::assign(&graph, env.module, env.survey, unit);
    let ranges = ranges::analyse(&graph, &registers);
    let loop_tests = graph.loop_tests();
    if unit.quality == Quality::Optimised {
        let firsts = repeats::remove(&mut graph, &registers, &ranges, &loop_tests);
        selects::convert(&mut graph, &registers, &firsts, &loop_tests);
    }
    let graph = &graph;
    function.signature = match unit.shape {
        Shape::Procedure => {
            abi::signature(isa.default_call_conv(), abi::procedure_arity(env.module, unit.procedure), I8)
        }
        Shape::Piece(_) => abi::signature(isa.default_call_conv(), 3, I64),
    };
    let regions = Regions::declare(function);
    let mut builder = FunctionBuilder::new(function, scratch);
    let blocks: Vec<_> = graph.blocks.iter().map(|_| builder.create_block()).collect();
    builder.append_block_params_for_function_params(blocks[0]);
    let variable = |&cell: &CellId| builder.declare_var(graph.cells[cell].class.map_or(I64, Class::ty));
    let mut codegen = Codegen {
        env,
        unit,
        graph,
        variables: registers.cells.iter().map(variable).collect(),
        ranges,
        registers,
        loop_tests,
        in_loop: false,
        params: builder.block_params(blocks[0]).to_vec(),
        builder,
        regions,
        blocks,
        values: vec![None; graph.nodes.len()],
        failures: vec![None; graph.instances.len()],
        hidden_frame: None,
        signatures: FxHashMap::default(),
    };
    codegen.all_blocks();
    codegen.failure_blocks();
    codegen.builder.seal_all_blocks();
    codegen.builder.finalize(isa.frontend_config());
}

impl Codegen<'_> {
    fn all_blocks(&mut self) {
        let graph = self.graph;
        let loop_depths = graph.loop_depths();
        // The blocks that are jumped to from later ones, and so cannot be sealed yet.
        let mut is_reentered: Vec<bool> = graph.loop_ends().iter().map(Option::is_some).collect();
        for (id, block) in
            graph.blocks.iter().enumerate().filter(|(_, block)| !matches!(block.exit, Exit::Unreachable))
        {
            self.builder.switch_to_block(self.blocks[id]);
            self.in_loop = loop_depths[id] > 0 && self.unit.quality == Quality::Optimised;
            if !is_reentered[id] {
                self.builder.seal_block(self.blocks[id]);
            }
            if id == 0 && matches!(self.unit.shape, Shape::Procedure) {
                self.prologue();
            }
            self.block(id);
            block.exit.successors().for_each(|next| is_reentered[next] |= self.loop_tests[id]);
        }
    }

    fn block(&mut self, id: BlockId) {
        let block = &self.graph.blocks[id];
        for &value in &block.nodes {
            let around = self.registers.calls.get(&value).copied().unwrap_or_default();
            self.store_variables(around.store_before);
            self.values[value] = self.node(value);
            self.load_variables(around.load_after);
        }
        if id == 0 {
            self.load_variables(self.registers.load_on_entry);
        }
        self.store_variables(self.registers.store_on_exit[id]);
        match block.exit {
            Exit::Jump(head) if head <= id && self.loop_tests[head] => self.block(head),
            Exit::Jump(to) => drop(self.builder.ins().jump(self.blocks[to], &[])),
            Exit::Branch { condition, then, otherwise } => {
                let condition = self.int(condition);
                self.builder.ins().brif(condition, self.blocks[then], &[], self.blocks[otherwise], &[]);
            }
            Exit::Enter(ref entries) => {
                let mut switch = Switch::new();
                for &(address, block) in &entries[1..] {
                    switch.set_entry(address.into(), self.blocks[block]);
                }
                switch.emit(&mut self.builder, self.params[2], self.blocks[entries[0].1]);
            }
            Exit::Leave(address, depth) => self.leave(abi::left_for(address, depth)),
            Exit::Return if matches!(self.unit.shape, Shape::Procedure) => self.epilogue(),
            Exit::Return => self.leave(abi::RETURNED),
            Exit::Stop => self.leave(abi::STOPPED),
            Exit::Unreachable => unreachable!("such a block is passed over"),
        }
    }

    fn leave(&mut self, result: u64) {
        let ty = self.builder.func.signature.returns[0].value_type;
        let result = self.builder.ins().iconst(ty, result as i64);
        self.builder.ins().return_(&[result]);
    }

    fn node(&mut self, value: Value) -> Option<clif::Value> {
        let Node { ref kind, site } = self.graph.nodes[value];
        match *kind {
            Kind::Int(constant) => return Some(self.constant(constant)),
            Kind::Real(bits) => return Some(self.real(bits)),
            Kind::Argument(number) => return Some(self.params[2 + number]),
            Kind::Same(earlier) => return Some(self.any(earlier)),
            Kind::Select(condition, yes, no) => {
                let [condition, yes, no] = [condition, yes, no].map(|operand| self.int(operand));
                return Some(self.builder.ins().select(condition, yes, no));
            }
            Kind::Get(cell) => return Some(self.get(cell)),
            Kind::Load(place, class) => return Some(self.load(place, class.ty(), self.regions.data)),
            Kind::AddressOf(place) => return Some(self.address(place)),
            Kind::Element { array, index, stride } => return Some(self.element(array, index, stride)),
            Kind::Unary(op, operand) => return Some(self.unary(op, operand, site)),
            Kind::Binary(op, left, right) => return Some(self.binary(op, left, right, site)),
            Kind::Follow(pointer, cells) => return Some(self.follow(pointer, cells, site)),
            Kind::New { cells, stack_top } => return Some(self.allocate(cells, stack_top, site)),
            Kind::Set(cell, stored) => self.set(cell, stored),
            Kind::Store(place, stored) => self.store(place, self.any(stored), self.regions.data),
            Kind::Copy { to, from, cells } => self.copy(to, from, cells),
            Kind::Zero(place, cells) => self.zero(place, cells),
            Kind::CheckIndex { index, low, high } => self.check_index(index, low, high, site),
            Kind::Delete(pointer, cells) => self.delete(pointer, cells, site),
            Kind::Read(op, place) => self.read(op, place, site),
            Kind::Write(op, text, written) => self.write(op, text, written, site),
            Kind::Call(ref call) => self.call(call, site),
        }
        None
    }

    fn constant(&mut self, value: i64) -> clif::Value {
        self.builder.ins().iconst(I64, value)
    }

    /// A value, in whichever class it has.
    fn any(&self, value: Value) -> clif::Value {
        self.values[value].expect("a value is defined before its use")
    }

    fn typed(&mut self, value: Value, ty: Type) -> clif::Value {
        let found = self.any(value);
        match self.graph.nodes[value].kind {
            _ if self.builder.func.dfg.value_type(found) == ty => found,
            Kind::Int(bits) => self.builder.ins().f64const(f64::from_bits(bits as u64)),
            _ => self.builder.ins().bitcast(ty, MemFlagsData::new(), found),
        }
    }

    fn int(&mut self, value: Value) -> clif::Value {
        self.typed(value, I64)
    }

    /// Goes on in a new block if `condition` holds, and otherwise in a cold one, which `otherwise` fills.
    fn unless(&mut self, condition: clif::Value, otherwise: impl FnOnce(&mut Self)) {
        let (usual, rare) = (self.builder.create_block(), self.builder.create_block());
        self.builder.set_cold_block(rare);
        self.builder.ins().brif(condition, usual, &[], rare, &[]);
        self.builder.switch_to_block(rare);
        self.builder.seal_block(rare);
        otherwise(self);
        self.builder.switch_to_block(usual);
        self.builder.seal_block(usual);
    }

    /// Gives the value of `usual` if `condition` holds, and otherwise of `rare`.
    fn either(
        &mut self,
        condition: clif::Value,
        usual: impl FnOnce(&mut Self) -> clif::Value,
        rare: impl FnOnce(&mut Self) -> clif::Value,
    ) -> clif::Value {
        let join = self.builder.create_block();
        self.unless(condition, |this| {
            let value = rare(this);
            this.builder.ins().jump(join, &[value.into()]);
        });
        let value = usual(self);
        self.builder.ins().jump(join, &[value.into()]);
        self.builder.switch_to_block(join);
        self.builder.seal_block(join);
        self.builder.append_block_param(join, self.builder.func.dfg.value_type(value))
    }

    /// Fails at `site` unless `condition` holds. `culprit` is the operand that the message shows.
    fn require(&mut self, condition: clif::Value, site: Site, culprit: Option<Value>) {
        self.unless(condition, |this| {
            let culprit = culprit.map(|culprit| this.int(culprit));
            this.fail(site, culprit);
        });
    }

    fn fail(&mut self, site: Site, culprit: Option<clif::Value>) {
        let block = *self.failures[site.instance].get_or_insert_with(|| {
            let block = self.builder.create_block();
            self.builder.set_cold_block(block);
            self.builder.append_block_param(block, I32);
            self.builder.append_block_param(block, I64);
            block
        });
        let address = self.builder.ins().iconst(I32, i64::from(site.address));
        let culprit = culprit.unwrap_or_else(|| self.constant(0));
        self.builder.ins().jump(block, &[BlockArg::Value(address), BlockArg::Value(culprit)]);
    }

    /// Each reports its instruction, and then the inlined call fails in its turn. The program is over, so
    /// no variable is written back.
    fn failure_blocks(&mut self) {
        for instance in (0..self.failures.len()).rev() {
            let Some(block) = self.failures[instance] else { continue };
            self.builder.switch_to_block(block);
            let &[address, culprit] = self.builder.block_params(block) else { unreachable!("it has two") };
            let address = self.builder.ins().uextend(I64, address);
            self.call_host(self.env.layout.fail, &[address, culprit], I8);
            match self.graph.instances[instance] {
                Some(call) => self.fail(call, None),
                None => self.leave(abi::FAILED),
            }
        }
    }
}
