//! From a [`CodeRegion`] of P-code to a [`Graph`]: the operand stack is run symbolically, and small calls are inlined.
//!
//! This file has the control flow. Values stay on the symbolic stack as long as they can. Otherwise they go through the
//! frame's own operand cells, which is also how functions and the interpreter pass them on.

mod base_case;
mod bytes;
mod calls;
mod frames;
mod joins;
mod operands;
mod operations;
mod pascal;
mod routines;
mod sets;
mod spans;

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::dispatch::JumpTable;
use super::ir::*;
use super::region::{BasicBlock, CodeRegion, RegionSelector};
use super::survey::Survey;
use super::{Entry, Reason, Tier, Unit};
use crate::pcode::{Address, Control, Instructions, MAIN, Op, Verified};
use crate::runtime::Edge;
use joins::Arrival;
use operands::Operand;

/// An activation whose code is being lowered: the function's own, or an inlined one.
struct Frame {
    procedure: u32,
    instance: Instance,
    /// Where its cell 0 is.
    start: Place,
    /// How often it runs, each time that the function is entered.
    weight: f32,
    /// For an inlined call: where each reference parameter leads, and the block that follows it.
    references: Vec<Option<Place>>,
    after: Option<BlockId>,
    /// If only the base case is inlined, the block that makes a real call for the rest.
    real_call: Option<BlockId>,
    /// The variables that are not zeroed unless a side exit is taken.
    unzeroed: Vec<Range<u32>>,
    /// The bottom of the operand stack, which is in memory, and the rest.
    spilled: u32,
    stack: Vec<Operand>,
    /// The block for each of its region's.
    labels: FxHashMap<Address, BlockId>,
    /// The ways with operands to each block that has not been begun.
    arrivals: FxHashMap<Address, Vec<Arrival>>,
    /// The instruction that is being lowered, and the form after it.
    address: Address,
    next_address: Address,
}

struct Lowering<'a> {
    module: &'a Verified,
    survey: &'a Survey,
    selector: RegionSelector<'a>,
    unit: &'a Unit,
    /// Whether the run can be told to stop.
    polls: bool,
    graph: Graph,
    /// The blocks, in the order in which they were begun.
    order: Vec<BlockId>,
    /// `None` in code that nothing leads to.
    block: Option<BlockId>,
    frame: Frame,
    /// The frames that wait for inlined calls, outermost first.
    callers: Vec<Frame>,
    cells: FxHashMap<(Scope, u32), CellId>,
    /// The temporary that carries a value of each depth and class from one block to the next.
    carriers: FxHashMap<(usize, Class), CellId>,
    /// The part of each called procedure that is in use.
    callee_regions: FxHashMap<u32, Rc<CodeRegion>>,
    /// The bytes of code that may still be inlined.
    inlining_budget: u32,
}

pub(super) fn lower(selector: RegionSelector<'_>, unit: &Unit, polls: bool) -> Graph {
    let region = &unit.region;
    let pointer = if region.procedure == MAIN { Pointer::GLOBALS } else { Pointer::Frame };
    let mut lowering = Lowering {
        module: selector.module,
        survey: selector.survey,
        selector,
        unit,
        polls,
        graph: Graph { inlined_at: vec![None], ..Graph::default() },
        order: Vec::new(),
        block: None,
        frame: Frame::new(region, Place::new(pointer, 0, Object::Operands)),
        callers: Vec::new(),
        cells: FxHashMap::default(),
        carriers: FxHashMap::default(),
        callee_regions: FxHashMap::default(),
        inlining_budget: calls::INLINING_BUDGET,
    };
    let entry = lowering.graph.new_block(1.0);
    lowering.begin(entry);
    if unit.tier.is_procedure() {
        lowering.enter_own_procedure();
    }
    lowering.body(region);
    lowering.graph.reorder(lowering.order);
    lowering.graph
}

impl Frame {
    fn new(region: &CodeRegion, start: Place) -> Self {
        Self {
            procedure: region.procedure,
            instance: 0,
            start,
            weight: 1.0,
            references: Vec::new(),
            after: None,
            real_call: None,
            unzeroed: Vec::new(),
            spilled: 0,
            stack: Vec::new(),
            labels: FxHashMap::default(),
            arrivals: FxHashMap::default(),
            address: region.entries[0].address,
            next_address: 0,
        }
    }

    fn stack_depth(&self) -> u32 {
        self.spilled + self.stack.len() as u32
    }
}

impl Lowering<'_> {
    /// Lowers the current frame's code, which the current block leads to.
    fn body(&mut self, region: &CodeRegion) {
        let entries: Vec<(i64, BlockId)> =
            region.entries.iter().map(|entry| (entry.address.into(), self.label(entry.address))).collect();
        let terminator = match &entries[..] {
            [(_, only)] => Terminator::Jump(*only),
            [(_, default), cases @ ..] => {
                let subject = self.add(Operation::Argument(0));
                Terminator::Switch { subject, cases: cases.to_vec(), default: *default }
            }
            [] => unreachable!("a region has an entry"),
        };
        self.end(terminator);
        for block in &region.blocks {
            // A branch on a constant may have cut off the only way here.
            if let Some(&id) = self.frame.labels.get(&block.code.start) {
                (self.graph.blocks[id].weight, self.graph.blocks[id].turns) =
                    (block.weight * self.frame.weight, block.turns);
                self.begin(id);
                self.join(region, block);
                self.basic_block(region, block);
            }
        }
    }

    fn basic_block(&mut self, region: &CodeRegion, block: &BasicBlock) {
        let mut instructions = Instructions::new(&self.module.code, block.code.clone());
        while let Some((address, instruction)) = instructions.next() {
            (self.frame.address, self.frame.next_address) = (address, instructions.address());
            if let Some(table) = block.table.as_deref().filter(|table| table.comparison == address) {
                return self.switch(region, table);
            }
            let target = instruction.operands[0] as Address;
            match instruction.op.effects().control {
                Control::Next => self.operation(instruction),
                Control::Call => self.call(instruction.operands[0] as u32),
                Control::CallValue => self.call_value(instruction.operands[0] as u32),
                Control::JumpOut => {
                    return self.jump_out(instruction.operands[0] as u8, instruction.operands[1] as Address);
                }
                Control::Jump => return self.jump(region, target, Some(Edge { jump: address, taken: true })),
                Control::Branch => return self.branch(region, instruction.op == Op::JumpIfTrue, target),
                Control::Return => return self.return_from_call(),
                Control::Stop => return self.end(Terminator::Stop),
            }
        }
        self.jump(region, block.code.end, None);
    }

    /// Ends the block by going to `target`, along `edge` or by running into it.
    fn jump(&mut self, region: &CodeRegion, target: Address, edge: Option<Edge>) {
        self.prepare_to_go(target);
        let Some(back_edge) = edge.filter(|edge| target <= edge.jump) else {
            let to = self.destination(region, target, edge);
            return self.end(Terminator::Jump(to));
        };
        self.frame.address = back_edge.jump;
        self.poll();
        let head = self.destination(region, target, edge);
        if !self.counts() {
            return self.end(Terminator::Jump(head));
        }
        let condition = self.add(Operation::Count(back_edge));
        let offer = self.side_exit(Entry { address: target, depth: 0 }, Reason::HotLoop);
        self.end(Terminator::Branch { condition, then: head, otherwise: offer });
    }

    /// `when` is the outcome of the condition for which the jump is taken.
    fn branch(&mut self, region: &CodeRegion, when: bool, target: Address) {
        let (condition, jump) = (self.pop(Class::Int), self.frame.address);
        let ways =
            [(self.frame.next_address, false), (target, true)].map(|(to, taken)| (to, Edge { jump, taken }));
        if let Some(constant) = self.graph.constant(condition) {
            let (to, edge) = ways[usize::from((constant != 0) == when)];
            if self.counts() && to > jump {
                self.add(Operation::Count(edge));
            }
            return self.jump(region, to, Some(edge));
        }
        self.prepare_to_go(target);
        if self.counts() && target > jump {
            let zero = self.add(Operation::Int(0));
            let comparison = if when { Comparison::NotEqual } else { Comparison::Equal };
            let is_taken = self.add(Operation::Binary(BinaryOp::CompareInt(comparison), condition, zero));
            self.add(Operation::CountBranch { jump, is_taken });
        }
        self.fork(region, &ways, |blocks| Terminator::Branch {
            condition,
            then: blocks[usize::from(when)],
            otherwise: blocks[usize::from(!when)],
        });
    }

    /// Lowers a chain of tests, from where its first comparison finds the subject and a key on the stack.
    fn switch(&mut self, region: &CodeRegion, table: &JumpTable) {
        let (top, under) = (self.pop(Class::Int), self.pop(Class::Int));
        let subject = if table.key_is_on_top { under } else { top };
        let arms = table.cases.iter().map(|case| &case.arm).chain([&table.default]);
        let ways: Vec<(Address, Edge)> = arms.map(|arm| (arm.target, arm.edge)).collect();
        self.fork(region, &ways, |blocks| Terminator::Switch {
            subject,
            cases: table
                .cases
                .iter()
                .zip(blocks)
                .flat_map(|(case, &block)| case.keys.iter().map(move |&key| (key, block)))
                .collect(),
            default: blocks[table.cases.len()],
        });
    }

    fn jump_out(&mut self, level: u8, target: Address) {
        // A loop may have no other way back.
        self.poll();
        self.add(Operation::JumpOut(self.frame_at(level).1, target));
        self.end(Terminator::Fail(self.site()));
    }

    /// Ends the block with a choice between ways. `terminator` gets the block for each.
    fn fork(
        &mut self,
        region: &CodeRegion,
        ways: &[(Address, Edge)],
        terminator: impl FnOnce(&[BlockId]) -> Terminator,
    ) {
        let goes_back = |&(target, edge): &(Address, Edge)| target <= edge.jump;
        let (mut blocks, mut detours) = (Vec::new(), Vec::new());
        let counts_here = self.counts() && ways.iter().any(goes_back);
        for way in ways {
            if counts_here || goes_back(way) && self.polls {
                blocks.push(self.graph.new_block(self.weight()));
                detours.push((blocks[blocks.len() - 1], *way));
            } else {
                blocks.push(self.destination(region, way.0, Some(way.1)));
            }
        }
        self.end(terminator(&blocks));
        for (block, way) in detours {
            self.begin(block);
            if self.counts() && !goes_back(&way) {
                self.add(Operation::Count(way.1));
            }
            self.jump(region, way.0, Some(way.1));
        }
    }

    /// The block that control goes to for `target`: the region's, or else one that leaves the function.
    fn destination(&mut self, region: &CodeRegion, target: Address, edge: Option<Edge>) -> BlockId {
        // A block that was passed over, since nothing led to it then, cannot be jumped back to.
        let is_open = target > self.frame.address || self.frame.labels.contains_key(&target);
        if is_open && region.block_at(target).is_some() {
            self.note_arrival(target);
            return self.label(target);
        }
        let entry = Entry { address: target, depth: self.frame.stack_depth() };
        self.frame.real_call.unwrap_or_else(|| self.side_exit(entry, region.reason_to_leave(target, edge)))
    }

    fn label(&mut self, address: Address) -> BlockId {
        *self.frame.labels.entry(address).or_insert_with(|| self.graph.new_block(0.0))
    }

    fn poll(&mut self) {
        if self.polls {
            self.add(Operation::Poll);
        }
    }

    fn counts(&self) -> bool {
        self.unit.tier == Tier::Baseline { counts: true }
    }

    fn begin(&mut self, block: BlockId) {
        self.order.push(block);
        self.block = Some(block);
    }

    fn end(&mut self, terminator: Terminator) {
        let block = self.current_block();
        self.graph.blocks[block].terminator = terminator;
        self.block = None;
    }

    /// Ends the block, and goes on in a new one.
    fn split(&mut self) {
        let next = self.graph.new_block(self.weight());
        self.end(Terminator::Jump(next));
        self.begin(next);
    }

    fn current_block(&self) -> BlockId {
        self.block.expect("only reachable code is lowered")
    }

    fn weight(&self) -> f32 {
        self.graph.blocks[self.current_block()].weight
    }

    fn site(&self) -> Site {
        Site { address: self.frame.address, instance: self.frame.instance }
    }

    fn add(&mut self, operation: Operation) -> Value {
        self.graph.add(self.current_block(), operation, self.site())
    }
}
