//! Induction-variable analysis and loop-invariant code motion: finds a loop's counter, each value that is an affine
//! function of it, and the checks and loads that can be made once.

mod hoisting;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Blocks;
use super::affine::{Affine, Invariant, Line, Preheader};
use super::plan::{Aliases, Counting, Plan, Rewrite};
use super::speculation::speculable_blocks;
use crate::jit::ir::*;
use crate::jit::survey::Exposure;

/// What is known on every way from the head to some point.
#[derive(Clone, Default)]
struct TurnState {
    /// The form of each register variable that the loop assigns, if it has one.
    variables: FxHashMap<CellId, Affine>,
    /// The check of an affine index has stayed in the loop, so an affine address may be a bad one.
    follows_kept_check: bool,
}

struct InductionAnalysis<'a, 'g> {
    preheader: &'a mut Preheader<'g>,
    own_nodes: FxHashSet<Value>,
    assigned: FxHashSet<CellId>,
    /// Each node that writes to memory, with where.
    writes: Vec<(Value, Object)>,
    deletes: bool,
    forms: FxHashMap<Value, Affine>,
    rewrites: FxHashMap<Value, Rewrite>,
    ranges: Vec<(Line, Bounds)>,
    limits: Vec<(Affine, Invariant)>,
    /// The loads that are hoisted even if a store may reach them.
    guardable: FxHashSet<Value>,
    /// The address and the object of each of those that was.
    guarded: Vec<(Invariant, Object)>,
    pointers: Vec<(Value, Affine)>,
    hoisted_loads: usize,
    written_loads: Vec<Value>,
}

/// Gives nothing unless the loop is a counted one, with stores that suit `aliases`.
pub(super) fn analyse(preheader: &mut Preheader<'_>, blocks: &Blocks, aliases: Aliases) -> Option<Plan> {
    let head = *blocks.start();
    let Terminator::Branch { condition, then, otherwise } = preheader.graph.blocks[head].terminator else {
        return None;
    };
    let Operation::Binary(BinaryOp::CompareInt(comparison), left, right) =
        *preheader.graph.operation(condition)
    else {
        return None;
    };
    let (body, comparison) = match (blocks.contains(&then), blocks.contains(&otherwise)) {
        (true, false) => (then, comparison),
        (false, true) => (otherwise, comparison.negated()),
        _ => return None,
    };
    let mut analysis = InductionAnalysis::new(preheader, blocks, aliases);
    let graph = &*analysis.preheader.graph;
    let counter = graph.operations(head).find_map(|operation| match *operation {
        Operation::Get(cell) if graph.cells[cell].in_register && analysis.assigned.contains(&cell) => {
            Some(cell)
        }
        _ => None,
    })?;
    let next = analysis.walk(blocks, counter)?;

    let (mut tested, mut bound, mut comparison) = (analysis.form(left)?, analysis.form(right)?, comparison);
    if tested.is_invariant() {
        (tested, bound, comparison) = (bound, tested, comparison.mirrored());
    }
    let is_near = i32::try_from(tested.offset).is_ok();
    if tested.line != Affine::COUNTER.line
        || !is_near
        || !bound.is_invariant()
        || next.line.slope != Invariant::ONE
    {
        return None;
    }
    let (bound, step) = (analysis.preheader.intercept(bound), analysis.preheader.intercept(next));
    let ascends = match (comparison, step) {
        (Comparison::Less | Comparison::LessOrEqual, _) => true,
        (Comparison::Greater | Comparison::GreaterOrEqual, _) => false,
        // A counter that has not reached its bound is not equal to it.
        (Comparison::NotEqual, Invariant::Constant(step)) => step > 0,
        (Comparison::NotEqual | Comparison::Equal, _) => return None,
    };
    let includes_bound = matches!(comparison, Comparison::LessOrEqual | Comparison::GreaterOrEqual);
    let counting = Counting { counter, offset: tested.offset, bound, includes_bound, ascends, step };
    let untouched = analysis.stores_to_rule_out()?;
    let InductionAnalysis {
        own_nodes, forms, rewrites, ranges, limits, pointers, writes, written_loads, ..
    } = analysis;
    let carried = Vec::new();
    Some(Plan {
        counting,
        body,
        own_nodes,
        forms,
        rewrites,
        ranges,
        limits,
        untouched,
        pointers,
        writes,
        written_loads,
        carried,
    })
}

impl<'a, 'g> InductionAnalysis<'a, 'g> {
    fn new(preheader: &'a mut Preheader<'g>, blocks: &Blocks, aliases: Aliases) -> Self {
        let graph = &*preheader.graph;
        let own_nodes: Vec<Value> =
            blocks.clone().flat_map(|block| &graph.blocks[block].nodes).copied().collect();
        let (mut assigned, mut writes, mut deletes) = (FxHashSet::default(), Vec::new(), false);
        let mut guardable = FxHashSet::default();
        for &value in &own_nodes {
            let operation = graph.operation(value);
            if let Operation::Unary(UnaryOp::Header, load) = *operation
                && aliases == Aliases::Guarded
            {
                guardable.insert(load);
            }
            if let Operation::Set(cell, _) = *operation {
                assigned.insert(cell);
                if !graph.cells[cell].in_register && graph.cells[cell].exposure != Exposure::Hidden {
                    writes.push((value, graph.cells[cell].object()));
                }
            }
            deletes |= matches!(operation, Operation::Delete(..));
            match operation.change() {
                Change::Nothing => {}
                Change::Memory(object) => writes.push((value, object)),
                Change::Heap => writes.push((value, Object::Heap)),
                Change::Anything => unreachable!("such a loop is not transformed"),
            }
        }
        Self {
            preheader,
            own_nodes: own_nodes.into_iter().collect(),
            assigned,
            writes,
            deletes,
            forms: FxHashMap::default(),
            rewrites: FxHashMap::default(),
            ranges: Vec::new(),
            limits: Vec::new(),
            guardable,
            guarded: Vec::new(),
            pointers: Vec::new(),
            hoisted_loads: 0,
            written_loads: Vec::new(),
        }
    }

    /// Visits each node, and gives the form that the counter has at the end of every turn.
    fn walk(&mut self, blocks: &Blocks, counter: CellId) -> Option<Affine> {
        let head = *blocks.start();
        let may_speculate = speculable_blocks(self.preheader.graph, blocks);
        let at_head = TurnState {
            variables: [(counter, Affine::COUNTER)].into_iter().collect(),
            ..TurnState::default()
        };
        let mut states = FxHashMap::from_iter([(head, at_head)]);
        for block in blocks.clone() {
            let mut state = states.remove(&block)?;
            for value in self.preheader.graph.blocks[block].nodes.clone() {
                if let Some(form) = self.visit(value, &mut state, may_speculate[block - head]) {
                    self.forms.insert(value, form);
                }
            }
            for next in self.preheader.graph.blocks[block].terminator.successors() {
                let known = states.entry(next).or_insert_with(|| state.clone());
                known.variables.retain(|cell, form| state.variables.get(cell) == Some(form));
                known.follows_kept_check &= state.follows_kept_check;
            }
        }
        states[&head].variables.get(&counter).copied()
    }

    fn form(&self, value: Value) -> Option<Affine> {
        if let Some(constant) = self.preheader.graph.constant(value) {
            return Some(Invariant::Constant(constant).into());
        } else if !self.own_nodes.contains(&value) {
            return Some(Invariant::Value(value).into());
        }
        self.forms.get(&value).copied()
    }

    fn invariant(&mut self, value: Value) -> Option<Invariant> {
        let form = self.form(value).filter(|form| form.is_invariant())?;
        Some(self.preheader.intercept(form))
    }

    fn pointer(&mut self, pointer: Pointer) -> Option<Affine> {
        match pointer {
            Pointer::Computed(value) => self.form(value),
            Pointer::Frame | Pointer::Display(_) => Some(self.preheader.frame(pointer).into()),
        }
    }

    /// Gives the node's form. `may_speculate` is whether its checks are likely to hold even in turns that skip it.
    fn visit(&mut self, value: Value, state: &mut TurnState, may_speculate: bool) -> Option<Affine> {
        match *self.preheader.graph.operation(value) {
            Operation::Get(cell) if self.assigned.contains(&cell) => state.variables.get(&cell).copied(),
            Operation::Get(cell) => self.unassigned_variable(value, cell),
            Operation::Set(cell, stored) => {
                match self.form(stored) {
                    Some(form) if self.preheader.graph.cells[cell].in_register => {
                        state.variables.insert(cell, form)
                    }
                    _ => state.variables.remove(&cell),
                };
                None
            }
            Operation::Unary(UnaryOp::NegInt, operand) => {
                Some(self.preheader.scale(self.form(operand)?, Invariant::Constant(-1)))
            }
            Operation::Assume(same, _) => self.form(same),
            Operation::Binary(op @ (BinaryOp::AddInt | BinaryOp::SubInt | BinaryOp::MulInt), left, right) => {
                self.arithmetic(op, left, right)
            }
            Operation::Checked(
                op @ (BinaryOp::AddInt | BinaryOp::SubInt | BinaryOp::MulInt),
                Signedness::Signed,
                left,
                right,
            ) => {
                let result = self.arithmetic(op, left, right)?;
                // A product of invariants is often a large one.
                if may_speculate && (op != BinaryOp::MulInt || !result.is_invariant()) {
                    self.hoist_overflow_check(value, op, [left, right]);
                }
                Some(result)
            }
            Operation::Binary(op @ BinaryOp::Divide(_), left, right) if may_speculate => {
                let (dividend, divisor) = (self.invariant(left)?, self.invariant(right)?);
                let divisor = self.preheader.require_within(divisor, Bounds { low: 1, high: i64::MAX });
                let result = self.preheader.binary(op, dividend, divisor);
                let result = self.preheader.value(result);
                Some(self.hoist(value, result))
            }
            Operation::Unary(op, operand)
                if !op.can_fail()
                    && op.operand_class() == Class::Int
                    && self.preheader.graph.class(value) == Class::Int =>
            {
                let operand = self.invariant(operand)?;
                let result = self.preheader.unary(op, operand);
                Some(self.hoist(value, result))
            }
            Operation::Binary(
                op @ (BinaryOp::BitAnd
                | BinaryOp::BitOr
                | BinaryOp::BitXor
                | BinaryOp::ShiftLeft
                | BinaryOp::ShiftRight
                | BinaryOp::BytesInHeap
                | BinaryOp::Divide(_)),
                left,
                right,
            ) if self.preheader.graph.is_pure(value) => {
                let (left, right) = (self.invariant(left)?, self.invariant(right)?);
                let result = self.preheader.binary(op, left, right);
                let result = self.preheader.value(result);
                Some(self.hoist(value, result))
            }
            Operation::Element { array, index, stride } => {
                let (array, index) = (self.pointer(array)?, self.form(index)?);
                let offset = self.preheader.scale(index, Invariant::Constant(stride as i64));
                let element = self.preheader.combine(BinaryOp::AddInt, array, offset);
                // Indexes that vary can cancel out. Their checks come last, so such an address is not known to be good.
                Some(element).filter(|element| index.is_invariant() || !element.is_invariant())
            }
            Operation::CheckIndex(index, bounds) => {
                let form = self.form(index);
                if may_speculate && let Some(()) = form.and_then(|form| self.hoist_check(form, bounds)) {
                    self.rewrites.insert(value, Rewrite::Dropped);
                } else {
                    state.follows_kept_check |= bounds.high < bounds.low || form.is_some();
                }
                None
            }
            Operation::CheckRange(checked, bounds) if may_speculate => {
                self.hoist_check(self.form(checked)?, bounds)?;
                self.rewrites.insert(value, Rewrite::Dropped);
                None
            }
            Operation::CheckBelow { index, limit, .. } => {
                let index = self.form(index)?;
                let Some(limit) = self.invariant(limit).filter(|_| may_speculate) else {
                    state.follows_kept_check = true;
                    return None;
                };
                if index.is_invariant() {
                    let index = self.preheader.intercept(index);
                    self.preheader.require_below(index, limit);
                } else {
                    self.limits.push((index, limit));
                }
                self.rewrites.insert(value, Rewrite::Dropped);
                None
            }
            Operation::Require(..) => {
                state.follows_kept_check = true;
                None
            }
            Operation::Follow(pointer, cells) if may_speculate && !self.deletes => {
                let pointer = self.invariant(pointer)?;
                let pointer = self.preheader.value(pointer);
                self.preheader.guard(Operation::CanFollow(pointer, cells));
                let header = self.preheader.compute(Operation::Follow(pointer, cells));
                Some(self.hoist(value, header))
            }
            Operation::Load(place, _) | Operation::LoadByte(place) => {
                // A counted object's length can be read whatever the pointer is.
                let is_readable = place.object() == Object::Length;
                self.load(value, place, is_readable || may_speculate && !state.follows_kept_check)
            }
            Operation::Store(place, _) | Operation::StoreByte(place, _) => {
                let pointer = self.pointer(place.pointer)?;
                self.pointers.push((value, pointer));
                None
            }
            // Whatever else it is, it stays in the loop as it is.
            _ => None,
        }
    }

    fn arithmetic(&mut self, op: BinaryOp, left: Value, right: Value) -> Option<Affine> {
        if op != BinaryOp::MulInt {
            return Some(self.preheader.combine(op, self.form(left)?, self.form(right)?));
        }
        let (scaled, factor) = if self.form(right)?.is_invariant() { (left, right) } else { (right, left) };
        let (scaled, factor) = (self.form(scaled)?, self.invariant(factor)?);
        Some(self.preheader.scale(scaled, factor))
    }
}
