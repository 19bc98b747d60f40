//! What one pass over the whole module tells: where its loops are, who calls whom, which variables have their address
//! taken, and which variables a call may touch.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::constants::{self, Constant};
use crate::pcode::{Address, AddressSource, Control, HeapUse, Instruction, Op, Param, Reach, Verified};

/// How addresses can reach a variable's cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exposure {
    /// No address leads to it.
    Hidden,
    /// Its own address is taken. Only an address of extent 1 can lead to it.
    Alone,
    /// It lies within an array or struct.
    Within,
}

/// A set of cells of enclosing frames, with false positives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct CellFilter(u128);

impl CellFilter {
    const NONE: Self = Self(0);
    const ALL: Self = Self(u128::MAX);

    fn of(level: u8, cell: u32) -> Self {
        Self(1 << (cell.wrapping_add(u32::from(level) * 47) % u128::BITS))
    }

    fn add(&mut self, other: Self) {
        self.0 |= other.0;
    }

    pub fn may_hold(self, level: u8, cell: u32) -> bool {
        self.0 & Self::of(level, cell).0 != 0
    }
}

/// What a procedure, with all that it calls, may do to variables that it does not get as arguments.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct CallEffects {
    pub reads: CellFilter,
    pub writes: CellFilter,
    /// It uses an enclosing procedure's reference to a single cell, or its span, which may be one.
    pub follows_outer_references: bool,
    /// It calls procedure values, whose environments may hold frames of any level.
    pub calls_values: bool,
    /// It may change the length of a counted object.
    pub manages_heap: bool,
}

impl CallEffects {
    pub const OF_VALUE: Self = Self {
        reads: CellFilter::ALL,
        writes: CellFilter::ALL,
        follows_outer_references: true,
        calls_values: true,
        manages_heap: true,
    };
    /// The code after the landing may read anything.
    pub const OF_JUMP_OUT: Self = Self {
        reads: CellFilter::ALL,
        writes: CellFilter::NONE,
        follows_outer_references: false,
        calls_values: false,
        manages_heap: false,
    };

    fn add(&mut self, other: Self) {
        self.reads.add(other.reads);
        self.writes.add(other.writes);
        self.follows_outer_references |= other.follows_outer_references;
        self.calls_values |= other.calls_values;
        self.manages_heap |= other.manages_heap;
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Summary {
    pub effects: CallEffects,
    /// Each procedure that it calls or takes the value of, once.
    pub callees: Vec<u32>,
    /// Whether it may be called more than once.
    pub may_repeat: bool,
    /// The cells of its frame that lie within arrays and structs, as [`merge`] leaves them.
    aggregates: Vec<Range<u32>>,
    /// The cells of its frame that nested procedures name, as [`merge`] leaves them.
    pub named_by_nested: Vec<Range<u32>>,
    constants: FxHashMap<u32, Constant>,
}

/// The code from a backward jump's target to the end of the last such jump.
#[derive(Clone, Copy)]
struct Loop {
    head: Address,
    end: Address,
    /// The index of the innermost loop that its head lies in.
    parent: Option<usize>,
}

#[derive(Default)]
pub(super) struct Survey {
    summaries: Vec<Summary>,
    /// The procedure and cell of each single variable whose address is taken.
    exposed: FxHashSet<(u32, u32)>,
    /// For the procedure and cell of each variable that is assigned by name, whether that is in one place only.
    assigned_once: FxHashMap<(u32, u32), bool>,
    /// In the order of their heads.
    loops: Vec<Loop>,
    /// The target, the address and the end of each backward jump, sorted.
    back_edges: Vec<(Address, Address, Address)>,
    /// The address of each, sorted.
    backward_jumps: Vec<Address>,
}

/// Sorts runs of cells, and joins those that overlap or touch.
pub(super) fn merge(runs: &mut Vec<Range<u32>>) {
    runs.sort_unstable_by_key(|run| run.start);
    runs.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
}

impl Survey {
    pub fn new(module: &Verified) -> Self {
        let mut survey =
            Self { summaries: vec![Summary::default(); module.procedures.len()], ..Self::default() };
        let mut calls = Vec::new();
        for &procedure in module.code_order() {
            survey.scan(module, procedure, &mut calls);
        }
        for summary in &mut survey.summaries {
            merge(&mut summary.aggregates);
            merge(&mut summary.named_by_nested);
        }
        survey.nest_loops();
        survey.find_constants(module);
        survey.find_repeated(&calls);
        survey.spread_effects();
        survey
    }

    pub fn summary(&self, procedure: u32) -> &Summary {
        &self.summaries[procedure as usize]
    }

    pub fn exposure(&self, procedure: u32, cell: u32) -> Exposure {
        let aggregates = &self.summary(procedure).aggregates;
        if aggregates
            .get(aggregates.partition_point(|run| run.end <= cell))
            .is_some_and(|run| run.start <= cell)
        {
            Exposure::Within
        } else if self.exposed.contains(&(procedure, cell)) {
            Exposure::Alone
        } else {
            Exposure::Hidden
        }
    }

    /// The integer that the instruction at `address` pushes, if it loads a variable that is known to be constant there.
    pub fn loaded_constant(
        &self,
        module: &Verified,
        procedure: u32,
        address: Address,
        load: Instruction,
    ) -> Option<i64> {
        if !matches!(load.op, Op::LoadInt | Op::LoadGlobalInt | Op::LoadOuterInt) {
            return None;
        }
        let (level, cell) = load.cell(module.facts(procedure).level)?;
        let owner = module.ancestor(procedure, level);
        let constant = self.summary(owner).constants.get(&cell)?;
        let is_assigned =
            if owner == procedure { address > constant.assigned_at } else { constant.precedes_calls };
        if is_assigned { Some(constant.value) } else { None }
    }

    /// The end of the loop that starts at `head`, if one does.
    pub fn loop_end(&self, head: Address) -> Option<Address> {
        let index = self.loops.binary_search_by_key(&head, |found| found.head).ok()?;
        Some(self.loops[index].end)
    }

    /// The first loop head from `address` on, or else an address past all code.
    pub fn next_loop_head(&self, address: Address) -> Address {
        self.loops.get(self.loops_before(address)).map_or(Address::MAX, |found| found.head)
    }

    /// The innermost loop that starts before `address` and ends after it.
    pub fn loop_around(&self, address: Address) -> Option<Range<Address>> {
        let mut found = self.loops[self.loops_before(address).checked_sub(1)?];
        while found.end <= address {
            found = self.loops[found.parent?];
        }
        Some(found.head..found.end)
    }

    pub fn jumps_back_to(&self, head: Address) -> impl Iterator<Item = Address> {
        let from_head = &self.back_edges[self.back_edges.partition_point(|edge| edge.0 < head)..];
        from_head.iter().take_while(move |edge| edge.0 == head).map(|edge| edge.1)
    }

    pub fn has_backward_jump(&self, code: Range<Address>) -> bool {
        let first = self.backward_jumps.partition_point(|&jump| jump < code.start);
        self.backward_jumps.get(first).is_some_and(|&jump| jump < code.end)
    }

    fn loops_before(&self, address: Address) -> usize {
        self.loops.partition_point(|found| found.head < address)
    }

    /// Adds the address and the callee of each call to `calls`.
    fn scan(&mut self, module: &Verified, procedure: u32, calls: &mut Vec<(Address, u32)>) {
        let own_level = module.facts(procedure).level;
        let first_call = calls.len();
        let mut instructions = module.instructions(procedure);
        while let Some((address, instruction)) = instructions.next() {
            if let Some(head) = instruction.target().filter(|&target| target <= address) {
                self.back_edges.push((head, address, instructions.address()));
                self.backward_jumps.push(address);
            }
            let effects = &mut self.summaries[procedure as usize].effects;
            effects.manages_heap |= instruction.op.effects().heap == Some(HeapUse::Manages);
            let call = (address, instruction.operands[0] as u32);
            match instruction.op.effects().control {
                Control::Call => calls.push(call),
                Control::CallValue => effects.add(CallEffects::OF_VALUE),
                Control::JumpOut => effects.add(CallEffects::OF_JUMP_OUT),
                // A value may be called any number of times.
                Control::Next if instruction.op == Op::PushProcedure => calls.extend([call; 2]),
                Control::Next | Control::Jump | Control::Branch | Control::Return | Control::Stop => {}
            }
            if let Some((level, cell)) = instruction.cell(own_level) {
                self.note_variable(module, procedure, instruction, (module.ancestor(procedure, level), cell));
            }
        }
        let callees = &mut self.summaries[procedure as usize].callees;
        callees.extend(calls[first_call..].iter().map(|call| call.1));
        callees.sort_unstable();
        callees.dedup();
    }

    /// Notes what an instruction of `procedure` does to the cell that it names in the frame of `owner`.
    fn note_variable(
        &mut self,
        module: &Verified,
        procedure: u32,
        instruction: Instruction,
        (owner, cell): (u32, u32),
    ) {
        let (effects, exposed_cells) = (instruction.op.effects(), instruction.exposed_cells());
        match exposed_cells {
            Some(1) => drop(self.exposed.insert((owner, cell))),
            Some(cells @ 2..) => self.summaries[owner as usize].aggregates.push(cell..cell + cells),
            Some(0) | None => {}
        }
        let assigns = effects.writes == Some(Reach::Named);
        if assigns {
            self.assigned_once.entry((owner, cell)).and_modify(|once| *once = false).or_insert(true);
        }
        if owner == procedure {
            return;
        }
        let level = module.facts(owner).level;
        if level > 0 {
            self.summaries[owner as usize].named_by_nested.push(cell..cell + exposed_cells.unwrap_or(1));
        }
        // Only single variables are ever kept in registers, so only they matter to a caller.
        if exposed_cells.is_some_and(|cells| cells != 1) {
            return;
        }
        let own = &mut self.summaries[procedure as usize].effects;
        if assigns || exposed_cells.is_some() {
            own.writes.add(CellFilter::of(level, cell));
        }
        if effects.reads == Some(Reach::Named) || effects.address.is_some() {
            own.reads.add(CellFilter::of(level, cell));
        }
        if effects.address == Some(AddressSource::Parameter) {
            let param = module.procedure(owner).params[cell as usize];
            own.follows_outer_references |= matches!(param, Param::Reference { extent: 1 } | Param::Span);
            if param == Param::Span {
                own.reads.add(CellFilter::of(level, cell + 1));
            }
        }
    }

    fn nest_loops(&mut self) {
        self.back_edges.sort_unstable();
        let mut open: Vec<usize> = Vec::new();
        for edges in self.back_edges.chunk_by(|one, other| one.0 == other.0) {
            let (head, _, end) = edges[edges.len() - 1];
            while open.pop_if(|&mut index| self.loops[index].end <= head).is_some() {}
            self.loops.push(Loop { head, end, parent: open.last().copied() });
            open.push(self.loops.len() - 1);
        }
    }

    fn find_constants(&mut self, module: &Verified) {
        let mut candidates: Vec<(u32, u32)> =
            self.assigned_once.iter().filter(|(_, once)| **once).map(|(variable, _)| *variable).collect();
        candidates.retain(|&(procedure, cell)| self.exposure(procedure, cell) == Exposure::Hidden);
        candidates.sort_unstable();
        for variables in candidates.chunk_by(|one, other| one.0 == other.0) {
            let procedure = variables[0].0;
            let code = &module.procedure(procedure).code;
            // Any other procedure is compiled together with its assignments, or runs too briefly to gain.
            if self.next_loop_head(code.start) < code.end || module.facts(procedure).has_children {
                let cells: Vec<u32> = variables.iter().map(|variable| variable.1).collect();
                self.summaries[procedure as usize].constants = constants::find(module, procedure, &cells);
            }
        }
    }

    /// Marks each procedure that is called from a loop, from two places, or from one that is marked.
    fn find_repeated(&mut self, calls: &[(Address, u32)]) {
        let mut is_called = vec![false; self.summaries.len()];
        let mut repeated = Vec::new();
        for &(address, callee) in calls {
            if std::mem::replace(&mut is_called[callee as usize], true)
                || self.loop_around(address + 1).is_some()
            {
                repeated.push(callee);
            }
        }
        while let Some(procedure) = repeated.pop() {
            let summary = &mut self.summaries[procedure as usize];
            if !std::mem::replace(&mut summary.may_repeat, true) {
                repeated.extend(&summary.callees);
            }
        }
    }

    /// Adds each procedure's effects to its callers', until nothing changes.
    fn spread_effects(&mut self) {
        let mut calls: Vec<(u32, u32)> = (0..)
            .zip(&self.summaries)
            .flat_map(|(caller, summary)| summary.callees.iter().map(move |&callee| (callee, caller)))
            .collect();
        calls.sort_unstable();
        // Callees mostly come first in the table, so taking them first settles most in one round.
        let mut changed: Vec<u32> = (0..self.summaries.len() as u32).rev().collect();
        let mut waiting = vec![true; self.summaries.len()];
        while let Some(callee) = changed.pop() {
            waiting[callee as usize] = false;
            let added = self.summary(callee).effects;
            let callers = &calls[calls.partition_point(|call| call.0 < callee)..];
            for &(_, caller) in callers.iter().take_while(|call| call.0 == callee) {
                let effects = &mut self.summaries[caller as usize].effects;
                let before = *effects;
                effects.add(added);
                if *effects != before && !std::mem::replace(&mut waiting[caller as usize], true) {
                    changed.push(caller);
                }
            }
        }
    }
}
