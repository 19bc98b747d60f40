//! Induction-variable analysis and loop-invariant code motion: finds a loop's counter, each value that is an affine
//! function of it, and the checks and loads that can be made once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Blocks;
use super::affine::{Affine, Invariant, Line, Preheader};
use super::promotion::Carried;
use crate::jit::ir::*;
use crate::jit::survey::Exposure;
use crate::runtime::CELL;

/// The most loads that are hoisted from one loop. More would not stay in registers.
const MOST_HOISTED_LOADS: usize = 10;

/// How a loop counts: it goes on while `counter + offset` has not passed `bound`.
#[derive(Clone, Copy)]
pub(super) struct Counting {
    pub counter: CellId,
    pub offset: i64,
    pub bound: Invariant,
    pub includes_bound: bool,
    pub ascends: bool,
    /// What each turn adds to the counter.
    pub step: Invariant,
}

/// What becomes of a node in the fast loop.
#[derive(Clone, Copy)]
pub(super) enum Rewrite {
    /// A check that a guard makes.
    Dropped,
    /// The preheader computes its value.
    Hoisted(Value),
    /// A load or store of a memory cell that this temporary mirrors.
    Promoted(CellId),
    /// A load of what this temporary held at the start of the turn.
    Carried(CellId),
}

pub(super) struct Plan {
    pub counting: Counting,
    /// The block that the head goes to when the loop goes on.
    pub body: BlockId,
    pub own_nodes: FxHashSet<Value>,
    pub forms: FxHashMap<Value, Affine>,
    pub rewrites: FxHashMap<Value, Rewrite>,
    /// The bounds that each line must keep to, from the first turn to the last.
    pub ranges: Vec<(Line, Bounds)>,
    /// The form of the pointer of each load and store, in bytes, if it has one.
    pub pointers: Vec<(Value, Affine)>,
    /// Each node that writes to memory, with where.
    writes: Vec<(Value, Object)>,
    /// The loads whose checks are all left to the guards, from objects that the loop may write to.
    pub written_loads: Vec<Value>,
    pub carried: Vec<Carried>,
}

impl Plan {
    pub fn saves_work(&self) -> bool {
        !self.rewrites.is_empty() || self.pointers.iter().any(|(_, pointer)| !pointer.is_invariant())
    }

    pub fn pointer_of(&self, access: Value) -> Option<Affine> {
        self.pointers.iter().find(|(node, _)| *node == access).map(|&(_, pointer)| pointer)
    }

    pub fn writers(&self, object: Object) -> impl Iterator<Item = Value> {
        writers(&self.writes, object)
    }

    /// About how many instructions a turn of the fast loop takes.
    pub fn cost(&self, graph: &Graph) -> usize {
        let is_free = |node: &Value| {
            self.forms.contains_key(node)
                || matches!(self.rewrites.get(node), Some(Rewrite::Dropped))
                || matches!(
                    graph.operation(*node),
                    Operation::Int(_) | Operation::Real(_) | Operation::Get(_) | Operation::Set(..)
                )
        };
        self.own_nodes.iter().filter(|node| !is_free(node)).count()
    }
}

/// The nodes that may write to an object.
fn writers(writes: &[(Value, Object)], object: Object) -> impl Iterator<Item = Value> {
    writes.iter().filter(move |(_, written)| written.may_overlap(object)).map(|&(node, _)| node)
}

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
    pointers: Vec<(Value, Affine)>,
    hoisted_loads: usize,
    written_loads: Vec<Value>,
}

/// Gives nothing unless the loop is a counted one.
pub(super) fn analyse(preheader: &mut Preheader<'_>, blocks: &Blocks) -> Option<Plan> {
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
    let mut analysis = InductionAnalysis::new(preheader, blocks);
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
    let InductionAnalysis { own_nodes, forms, rewrites, ranges, pointers, writes, written_loads, .. } =
        analysis;
    let carried = Vec::new();
    Some(Plan {
        counting,
        body,
        own_nodes,
        forms,
        rewrites,
        ranges,
        pointers,
        writes,
        written_loads,
        carried,
    })
}

impl<'a, 'g> InductionAnalysis<'a, 'g> {
    fn new(preheader: &'a mut Preheader<'g>, blocks: &Blocks) -> Self {
        let graph = &*preheader.graph;
        let own_nodes: Vec<Value> =
            blocks.clone().flat_map(|block| &graph.blocks[block].nodes).copied().collect();
        let (mut assigned, mut writes, mut deletes) = (FxHashSet::default(), Vec::new(), false);
        for &value in &own_nodes {
            let operation = graph.operation(value);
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
            Operation::Binary(op @ (BinaryOp::AddInt | BinaryOp::SubInt), left, right) => {
                Some(self.preheader.combine(op, self.form(left)?, self.form(right)?))
            }
            Operation::Binary(BinaryOp::MulInt, left, right) => {
                let (scaled, factor) =
                    if self.form(right)?.is_invariant() { (left, right) } else { (right, left) };
                let (scaled, factor) = (self.form(scaled)?, self.invariant(factor)?);
                Some(self.preheader.scale(scaled, factor))
            }
            Operation::Binary(op @ BinaryOp::Divide(_), left, right) if may_speculate => {
                let (dividend, divisor) = (self.invariant(left)?, self.invariant(right)?);
                let divisor = self.preheader.require_within(divisor, Bounds { low: 1, high: i64::MAX });
                let result = self.preheader.binary(op, dividend, divisor);
                let result = self.preheader.value(result);
                Some(self.hoist(value, result))
            }
            Operation::Element { array, index, stride } => {
                let (array, index) = (self.pointer(array)?, self.form(index)?);
                let offset =
                    self.preheader.scale(index, Invariant::Constant(i64::from(stride) * CELL as i64));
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
            Operation::Follow(pointer, cells) if may_speculate && !self.deletes => {
                let pointer = self.invariant(pointer)?;
                let pointer = self.preheader.value(pointer);
                self.preheader.guard(Operation::CanFollow(pointer, cells));
                let header = self.preheader.compute(Operation::Follow(pointer, cells));
                Some(self.hoist(value, header))
            }
            Operation::Load(place, _) => {
                let pointer = self.pointer(place.pointer)?;
                self.pointers.push((value, pointer));
                if !may_speculate || state.follows_kept_check || place.object() == Object::Operands {
                    return None;
                } else if writers(&self.writes, place.object()).next().is_some() {
                    self.written_loads.push(value);
                    return None;
                } else if !pointer.is_invariant() || self.hoisted_loads == MOST_HOISTED_LOADS {
                    return None;
                }
                self.hoisted_loads += 1;
                let pointer = self.preheader.intercept(pointer);
                let loaded = self.preheader.load_through(pointer, value);
                Some(self.hoist(value, loaded))
            }
            Operation::Store(place, _) => {
                let pointer = self.pointer(place.pointer)?;
                self.pointers.push((value, pointer));
                None
            }
            // Whatever else it is, it stays in the loop as it is.
            _ => None,
        }
    }

    fn hoist(&mut self, node: Value, result: Value) -> Affine {
        self.rewrites.insert(node, Rewrite::Hoisted(result));
        Invariant::Value(result).into()
    }

    fn unassigned_variable(&mut self, node: Value, cell: CellId) -> Option<Affine> {
        let variable = &self.preheader.graph.cells[cell];
        if variable.in_register {
            return Some(self.preheader.get(cell).into());
        } else if variable.exposure != Exposure::Hidden
            && writers(&self.writes, variable.object()).next().is_some()
        {
            return None;
        }
        let value = self.preheader.get(cell);
        if self.hoisted_loads < MOST_HOISTED_LOADS {
            self.hoisted_loads += 1;
            self.rewrites.insert(node, Rewrite::Hoisted(self.preheader.value(value)));
        }
        Some(value.into())
    }

    /// Leaves a check to the guards, if they can make it.
    fn hoist_check(&mut self, index: Affine, bounds: Bounds) -> Option<()> {
        u32::try_from(bounds.high.checked_sub(bounds.low)?).ok()?;
        if index.is_invariant() {
            let index = self.preheader.intercept(index);
            self.preheader.require_within(index, bounds);
            return Some(());
        }
        let (low, high) = (bounds.low.checked_sub(index.offset)?, bounds.high.checked_sub(index.offset)?);
        match self.ranges.iter_mut().find(|(line, _)| *line == index.line) {
            Some((_, known)) => *known = Bounds { low: known.low.max(low), high: known.high.min(high) },
            None => self.ranges.push((index.line, Bounds { low, high })),
        }
        Some(())
    }
}

/// For each block of a loop, whether to make its checks before the loop. That is never wrong, but a guard that fails
/// loses the fast loop. So a block that only some turns run is left alone if its condition may be there to protect it.
fn speculable_blocks(graph: &Graph, blocks: &Blocks) -> Vec<bool> {
    let head = *blocks.start();
    let tests_only_data = |block: BlockId| {
        let branches = graph.blocks[block].terminator.successors().count() > 1;
        !branches || graph.operations(block).any(|operation| matches!(operation, Operation::Load(..)))
    };
    let conditions_protect_nothing = blocks.clone().skip(1).all(tests_only_data);
    let mut skipped_until = head;
    let may_speculate = |block: BlockId| {
        let runs_in_every_turn = block >= skipped_until;
        for next in graph.blocks[block].terminator.successors().filter(|next| blocks.contains(next)) {
            skipped_until = skipped_until.max(if next == head { BlockId::MAX } else { next });
        }
        runs_in_every_turn || conditions_protect_nothing
    };
    blocks.clone().map(may_speculate).collect()
}
