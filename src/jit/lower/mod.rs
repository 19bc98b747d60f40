//! From P-code to a [`Graph`]: the operand stack is run symbolically, and small calls are inlined.
//!
//! This file has the control flow. Values stay on the symbolic stack within a block, and go through the
//! frame's own operand cells across a jump, which is also how pieces and the interpreter pass them on.

mod base_case;
mod calls;
mod operations;

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ir::*;
use super::outline::{self, Loops};
use super::survey::Survey;
use super::{Quality, Shape, Unit};
use crate::pcode::{Address, Instructions, MAIN, Op, Verified};

/// A value on the symbolic stack.
#[derive(Clone, Copy)]
enum Operand {
    Value(Value),
    Place(Place),
}

/// The activation whose code is being lowered: the function's own, or an inlined one.
struct Frame {
    procedure: u32,
    instance: usize,
    /// Where its cell 0 is.
    start: Place,
    /// How many inlined calls lead to it, and how many of those are to its own procedure.
    depth: u32,
    recursion: u32,
    /// Whether one of those calls is in a loop.
    called_in_loop: bool,
    /// For an inlined call: where each reference parameter leads, and the block that follows it.
    references: Vec<Option<Place>>,
    after: Option<BlockId>,
    /// If only the base case is inlined: where the rest starts, and the block that makes a real call instead.
    rest: Option<(Address, BlockId)>,
    /// The bottom of the operand stack, which is in memory, and the rest.
    spilled: u32,
    stack: Vec<Operand>,
    /// The code that is lowered. A jump out of it leaves the function.
    code: Range<Address>,
    /// The block and stack depth for each address that is known to be jumped to.
    labels: BTreeMap<Address, (BlockId, u32)>,
    /// The address where the loops so far end.
    loop_end: Address,
}

struct Lowering<'a> {
    module: &'a Verified,
    survey: &'a Survey,
    unit: &'a Unit,
    graph: Graph,
    /// The blocks, in the order in which they were begun.
    order: Vec<BlockId>,
    /// `None` in code that nothing leads to.
    block: Option<BlockId>,
    frame: Frame,
    address: Address,
    cells: FxHashMap<(Scope, u32), CellId>,
    /// The bytes of code that may still be inlined.
    inlining_budget: u32,
}

pub(super) fn lower(module: &Verified, survey: &Survey, unit: &Unit) -> Graph {
    let start = Place::new(if unit.procedure == MAIN { Pointer::Globals } else { Pointer::Frame }, 0);
    let code = unit.code(module);
    let mut lowering = Lowering {
        module,
        survey,
        unit,
        graph: Graph { instances: vec![None], ..Graph::default() },
        order: Vec::new(),
        block: None,
        address: code.start,
        frame: Frame::new(unit.procedure, start, code),
        cells: FxHashMap::default(),
        inlining_budget: if unit.quality == Quality::Optimised { calls::INLINING_BUDGET } else { 0 },
    };
    let entry = lowering.new_block();
    lowering.begin(entry);
    match &unit.shape {
        Shape::Procedure => lowering.enter_own_procedure(),
        Shape::Piece(piece) => {
            let entries =
                piece.entries.iter().map(|(&address, &depth)| (address, lowering.label(address, depth)));
            let exit = Exit::Enter(entries.collect());
            lowering.end(exit);
        }
    }
    lowering.body();
    lowering.finish()
}

impl Frame {
    fn new(procedure: u32, start: Place, code: Range<Address>) -> Self {
        Self {
            procedure,
            instance: 0,
            start,
            depth: 0,
            recursion: 0,
            called_in_loop: false,
            references: Vec::new(),
            after: None,
            rest: None,
            spilled: 0,
            stack: Vec::new(),
            code,
            labels: BTreeMap::new(),
            loop_end: 0,
        }
    }

    fn stack_depth(&self) -> u32 {
        self.spilled + self.stack.len() as u32
    }
}

impl Lowering<'_> {
    /// Lowers the current frame's code.
    fn body(&mut self) {
        let code = self.frame.code.clone();
        let is_base_case = self.frame.rest.is_some();
        let loops = if is_base_case { Loops::new() } else { outline::find_loops(self.module, code.clone()) };
        for (address, instruction) in Instructions::new(&self.module.code, code.clone()) {
            self.address = address;
            if let Some(&end) = loops.get(&address) {
                self.label(address, 0);
                self.frame.loop_end = self.frame.loop_end.max(end);
            }
            if let Some(&(block, depth)) = self.frame.labels.get(&address) {
                self.jump(address);
                self.begin(block);
                self.frame.stack.clear();
                self.frame.spilled = depth;
            }
            if let Some((_, call)) = self.frame.rest.filter(|rest| rest.0 == address && self.block.is_some())
            {
                self.end(Exit::Jump(call));
            }
            if self.block.is_none() {
                continue;
            }
            match instruction.op {
                Op::Jump => self.jump(instruction.operands[0] as Address),
                Op::JumpIfFalse => self.branch(false, instruction.operands[0] as Address),
                Op::JumpIfTrue => self.branch(true, instruction.operands[0] as Address),
                Op::Call => self.call(instruction.operands[0] as u32),
                Op::Return => self.end(self.frame.after.map_or(Exit::Return, Exit::Jump)),
                Op::Stop => self.end(Exit::Stop),
                _ => self.operation(instruction),
            }
        }
        self.jump(code.end);
    }

    fn jump(&mut self, target: Address) {
        if self.block.is_some() {
            self.spill();
            let block = self.label(target, self.frame.stack_depth());
            self.end(Exit::Jump(block));
        }
    }

    fn branch(&mut self, when: bool, target: Address) {
        let condition = self.pop(Class::Int);
        if let Kind::Int(constant) = self.graph.nodes[condition].kind {
            if (constant != 0) == when {
                self.jump(target);
            }
            return;
        }
        self.spill();
        let (taken, next) = (self.label(target, self.frame.stack_depth()), self.new_block());
        let (then, otherwise) = if when { (taken, next) } else { (next, taken) };
        self.end(Exit::Branch { condition, then, otherwise });
        self.begin(next);
    }

    /// The block for an address. One outside the code leaves the function.
    fn label(&mut self, address: Address, depth: u32) -> BlockId {
        if let Some(&(block, _)) = self.frame.labels.get(&address) {
            return block;
        }
        let block = self.new_block();
        self.graph.blocks[block].exit = Exit::Leave(address, depth);
        self.frame.labels.insert(address, (block, depth));
        block
    }

    fn new_block(&mut self) -> BlockId {
        self.graph.blocks.push(Block::default());
        self.graph.blocks.len() - 1
    }

    fn begin(&mut self, block: BlockId) {
        self.order.push(block);
        self.block = Some(block);
    }

    fn end(&mut self, exit: Exit) {
        let block = self.block.take().expect("only reachable code is lowered");
        self.graph.blocks[block].exit = exit;
    }

    /// Ends the block, and goes on in a new one.
    fn split(&mut self) {
        let next = self.new_block();
        self.end(Exit::Jump(next));
        self.begin(next);
    }

    fn site(&self) -> Site {
        Site { address: self.address, instance: self.frame.instance }
    }

    fn add(&mut self, kind: Kind) -> Value {
        self.graph.add(self.block.expect("only reachable code is lowered"), kind, self.site())
    }

    /// Drops the blocks that nothing leads to, and puts the others in order, with those that only leave last.
    fn finish(mut self) -> Graph {
        let mut reached = FxHashSet::from_iter([0]);
        let mut waiting = vec![0];
        while let Some(block) = waiting.pop() {
            waiting.extend(self.graph.blocks[block].exit.successors().filter(|&next| reached.insert(next)));
        }
        let mut renumbered = vec![0; self.graph.blocks.len()];
        let mut blocks = Vec::with_capacity(reached.len());
        for old in self.order.into_iter().chain(0..renumbered.len()).filter(|old| reached.remove(old)) {
            renumbered[old] = blocks.len();
            blocks.push(std::mem::take(&mut self.graph.blocks[old]));
        }
        let renumber = |block: &mut BlockId| *block = renumbered[*block];
        for block in &mut blocks {
            match &mut block.exit {
                Exit::Jump(to) => renumber(to),
                Exit::Branch { then, otherwise, .. } => [then, otherwise].into_iter().for_each(renumber),
                Exit::Enter(entries) => entries.iter_mut().for_each(|entry| renumber(&mut entry.1)),
                Exit::Leave(..) | Exit::Return | Exit::Stop | Exit::Unreachable => {}
            }
        }
        Graph { blocks, ..self.graph }
    }
}
