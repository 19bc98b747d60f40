//! From a [`Graph`] to Cranelift's IR. This file has the values.
//!
//! No instruction that is emitted can trap: every condition is tested first, and leads to a cold block.

mod arithmetic;
mod calls;
mod checks;
mod control;
mod failures;
mod heap;
mod lazy_arrays;
mod memory;
mod routines;
mod strings;

use cranelift_codegen::ir::types::{F64, I64, I64X2};
use cranelift_codegen::ir::{self as clif, InstBuilder, MemFlagsData, Type};
use cranelift_codegen::isa::TargetIsa;
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Variable};
use rustc_hash::FxHashMap;

use super::Unit;
use super::abi::{self, Layout};
use super::anchors::{Anchor, Anchors};
use super::interval::Interval;
use super::ir::*;
use super::optimise::Analysed;
use super::registers::{Registers, Slots};
use crate::pcode::Verified;
use memory::Regions;

/// What a function is compiled against.
#[derive(Clone, Copy)]
pub(super) struct Environment<'a> {
    pub module: &'a Verified,
    pub layout: &'a Layout,
    /// As in [`super::Settings`].
    pub period: u16,
    pub unit: &'a Unit,
    /// The function's [`super::Function::id`].
    pub id: u32,
}

struct Codegen<'a> {
    env: Environment<'a>,
    graph: &'a Graph,
    registers: &'a Registers,
    ranges: &'a [Interval],
    loop_tests: &'a [bool],
    anchors: &'a Anchors,
    /// What is in registers throughout the block that is being emitted.
    anchor: Option<&'a Anchor>,
    builder: FunctionBuilder<'a>,
    regions: Regions,
    /// The function's parameters: the frame, the calls left, and then the arguments or the entry address.
    params: Vec<clif::Value>,
    blocks: Vec<clif::Block>,
    values: Vec<Option<clif::Value>>,
    variables: Vec<Variable>,
    /// For each level of the display that an anchor has, its variable.
    frames: FxHashMap<u8, Variable>,
    /// The bits of the globals' address in a register for reals, for an anchor that has real constants.
    real_seed: Variable,
    /// For each instance, the blocks that take a failing instruction's address and one operand, or two.
    failures: Vec<[Option<clif::Block>; 2]>,
    /// For each set of variables that side exits store, the block that takes the exit's number and does the rest.
    departures: Vec<(Slots, clif::Block)>,
    /// What the display held for this level, if the function replaces it.
    hidden_frame: Option<clif::Value>,
    /// Where a routine finds its arguments.
    routine_words: Option<clif::StackSlot>,
    /// For each array that is zeroed lazily, the part that has been.
    zeroed_parts: FxHashMap<usize, clif::StackSlot>,
    /// For each routine that gives a view or a span, its size.
    second_results: FxHashMap<Value, clif::Value>,
    signatures: FxHashMap<(usize, &'static [Type]), clif::SigRef>,
}

impl Class {
    fn ty(self) -> Type {
        if self == Self::Real { F64 } else { I64 }
    }
}

/// Fills an empty function with the code of a graph.
pub(super) fn generate(
    env: Environment<'_>,
    Analysed { graph, registers, ranges, loop_tests, anchors, lengths_are_fixed }: &Analysed,
    isa: &dyn TargetIsa,
    function: &mut clif::Function,
    scratch: &mut FunctionBuilderContext,
) {
    function.signature = if env.unit.tier.is_procedure() {
        abi::signature(
            isa.default_call_conv(),
            abi::procedure_arity(env.module, env.unit.region.procedure),
            abi::procedure_results(env.module.procedure(env.unit.region.procedure).result.is_some()),
        )
    } else {
        abi::signature(isa.default_call_conv(), 3, &[I64])
    };
    let regions = Regions::declare(function, *lengths_are_fixed);
    let mut builder = FunctionBuilder::new(function, scratch);
    let blocks: Vec<_> = graph.blocks.iter().map(|_| builder.create_block()).collect();
    builder.append_block_params_for_function_params(blocks[0]);
    let variable = |&cell: &CellId| builder.declare_var(graph.cells[cell].class.map_or(I64, Class::ty));
    let mut codegen = Codegen {
        env,
        graph,
        variables: registers.cells.iter().map(variable).collect(),
        ranges,
        registers,
        loop_tests,
        anchors,
        anchor: None,
        real_seed: builder.declare_var(F64),
        params: builder.block_params(blocks[0]).to_vec(),
        builder,
        regions,
        blocks,
        values: vec![None; graph.nodes.len()],
        frames: FxHashMap::default(),
        failures: vec![[None; 2]; graph.inlined_at.len()],
        departures: Vec::new(),
        hidden_frame: None,
        routine_words: None,
        zeroed_parts: FxHashMap::default(),
        second_results: FxHashMap::default(),
        signatures: FxHashMap::default(),
    };
    codegen.all_blocks();
    codegen.failure_blocks();
    codegen.builder.seal_all_blocks();
    codegen.builder.finalize(isa.frontend_config());
}

impl Codegen<'_> {
    /// Emits a node, and gives its value if it has one.
    fn node(&mut self, value: Value) -> Option<clif::Value> {
        let Node { ref operation, site } = self.graph.nodes[value];
        match *operation {
            Operation::Int(constant) => return Some(self.constant(constant)),
            Operation::Real(bits) => return Some(self.real(bits)),
            Operation::Argument(number) => return Some(self.params[2 + number]),
            Operation::Same(earlier) | Operation::Assume(earlier, _) => return Some(self.any(earlier)),
            Operation::Select(condition, yes, no) => {
                let (condition, [yes, no]) =
                    (self.condition(condition, false), [yes, no].map(|operand| self.int(operand)));
                return Some(self.builder.ins().select(condition, yes, no));
            }
            Operation::Get(cell) => return Some(self.get(cell)),
            Operation::Load(place, _) if place.object() == Object::Length => {
                return Some(self.load(place, I64, self.regions.lengths));
            }
            Operation::Load(place, class) => return Some(self.load(place, class.ty(), self.regions.data)),
            Operation::LoadByte(place) => return Some(self.load_byte(place)),
            Operation::StoreByte(place, stored) => self.store_byte(place, stored),
            Operation::Constants(constants) => {
                return Some(self.constant(self.env.layout.constants(self.env.module, constants) as i64));
            }
            Operation::AddressOf(place) => return Some(self.address(place)),
            Operation::FrameAddress(level) => return Some(self.frame_address(level)),
            Operation::IsWithin(tested, bounds) => return Some(self.is_within(tested, bounds)),
            Operation::Element { array, index, stride } => return Some(self.element(array, index, stride)),
            Operation::Unary(op, operand) => return Some(self.unary(op, operand, site)),
            Operation::Binary(op, left, right) => return Some(self.binary(op, left, right, site)),
            Operation::LoadPair(place) => return Some(self.load(place, I64X2, self.regions.pairs)),
            Operation::StorePair(place, stored) => self.store(place, self.any(stored), self.regions.pairs),
            Operation::Splat(half) => return Some(self.splat(half)),
            Operation::Pairwise(op, left, right) => return Some(self.pairwise(op, left, right)),
            Operation::Follow(pointer, cells) => return Some(self.follow(pointer, cells, site)),
            Operation::CanFollow(pointer, cells) => return Some(self.can_follow(pointer, cells)),
            Operation::New { cells, stack_top, depth } => {
                return Some(self.allocate(cells, stack_top, depth, site));
            }
            Operation::Routine(ref call) => return self.routine(value, call, site),
            Operation::SecondResult(routine) => return Some(self.second_results[&routine]),
            Operation::Checked(op, signedness, left, right) => {
                return Some(self.checked(op, signedness, [left, right], site));
            }
            Operation::Closure(procedure) => return Some(self.closure(procedure)),
            Operation::Count(edge) => return Some(self.count(edge)),
            Operation::CountBranch { jump, is_taken } => self.count_branch(jump, is_taken),
            Operation::Poll => self.poll(site),
            Operation::Set(cell, stored) => self.set(cell, stored),
            Operation::Store(place, stored) => self.store(place, self.any(stored), self.regions.data),
            Operation::Copy { to, from, cells } => self.copy(to, from, cells),
            Operation::Zero(place, cells) | Operation::ZeroLocal(place, cells) => self.zero(place, cells),
            Operation::Untouched(array) => self.untouched(array),
            Operation::Touch { array, place, bytes } => self.touch(array, place, bytes),
            Operation::CopyBytes { to, from, bytes } => {
                let bytes = self.int(bytes);
                self.copy_bytes(to, from, bytes);
            }
            Operation::CheckIndex(index, bounds) | Operation::CheckRange(index, bounds) => {
                self.check_index(index, bounds, site)
            }
            Operation::CheckTwice { value, wide, narrow, later } => {
                self.check_twice(value, [(wide, site), (narrow, later)])
            }
            Operation::CheckBelow { index, limit, culprits } => {
                self.check_below(index, limit, culprits, site)
            }
            Operation::Require(condition, culprits) => {
                let condition = self.condition(condition, false);
                self.require_of(condition, site, culprits);
            }
            Operation::JumpOut(frame, target) => self.jump_out(frame, target),
            Operation::Delete(pointer, cells) => self.delete(pointer, cells, site),
            Operation::Call(ref call) => return self.call(call, site),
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
        match *self.graph.operation(value) {
            _ if self.builder.func.dfg.value_type(found) == ty => found,
            Operation::Int(bits) => self.builder.ins().f64const(f64::from_bits(bits as u64)),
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
        let quick = |this: &mut Self, slow: clif::Block| {
            this.go_on_if(condition, slow);
            vec![usual(this)]
        };
        self.quick_or_slow(quick, |this| vec![rare(this)])[0]
    }

    /// Gives the values of `quick`, unless that goes to the cold block that it is given, which `slow` fills.
    fn quick_or_slow(
        &mut self,
        quick: impl FnOnce(&mut Self, clif::Block) -> Vec<clif::Value>,
        slow: impl FnOnce(&mut Self) -> Vec<clif::Value>,
    ) -> Vec<clif::Value> {
        let (cold, join) = (self.builder.create_block(), self.builder.create_block());
        let values = quick(self, cold);
        self.go_to(join, &values);
        self.builder.set_cold_block(cold);
        self.enter(cold);
        let values = slow(self);
        self.go_to(join, &values);
        self.enter(join);
        let parameter =
            |value| self.builder.append_block_param(join, self.builder.func.dfg.value_type(value));
        values.into_iter().map(parameter).collect()
    }

    /// Goes on in a new block if `condition` holds.
    fn go_on_if(&mut self, condition: clif::Value, otherwise: clif::Block) {
        let next = self.builder.create_block();
        self.builder.ins().brif(condition, next, &[], otherwise, &[]);
        self.enter(next);
    }

    fn go_to(&mut self, block: clif::Block, values: &[clif::Value]) {
        let arguments: Vec<clif::BlockArg> = values.iter().map(|&value| value.into()).collect();
        self.builder.ins().jump(block, &arguments);
    }

    /// Starts a block to which all ways are known.
    fn enter(&mut self, block: clif::Block) {
        self.builder.switch_to_block(block);
        self.builder.seal_block(block);
    }
}
