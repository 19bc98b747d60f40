//! What one pass over the whole module tells: who calls whom, which variables have their address taken,
//! and which variables a call may touch.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::constants::{self, Constant};
use crate::pcode::{Op, Param, Verified};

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
    fn of(level: u8, cell: u32) -> Self {
        Self(1 << (cell.wrapping_add(u32::from(level) * 47) % u128::BITS))
    }

    pub fn may_hold(self, level: u8, cell: u32) -> bool {
        self.0 & Self::of(level, cell).0 != 0
    }
}

/// What a procedure, with all that it calls, may do to variables that it does not get as arguments.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Effects {
    pub reads: CellFilter,
    pub writes: CellFilter,
    /// It uses an enclosing procedure's reference to a single cell.
    pub follows_outer_references: bool,
}

impl Effects {
    fn with(self, other: Self) -> Self {
        Self {
            reads: CellFilter(self.reads.0 | other.reads.0),
            writes: CellFilter(self.writes.0 | other.writes.0),
            follows_outer_references: self.follows_outer_references | other.follows_outer_references,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Summary {
    pub effects: Effects,
    /// Each procedure that it calls, once.
    pub callees: Vec<u32>,
    /// How many of its calls are to itself.
    pub self_calls: u32,
    pub has_loop: bool,
    /// The cells of its frame that lie within arrays and structs: sorted, and with gaps between them.
    pub aggregates: Vec<Range<u32>>,
    pub constants: FxHashMap<u32, Constant>,
}

pub(super) struct Survey {
    summaries: Vec<Summary>,
    /// The procedure and cell of each single variable whose address is taken.
    exposed: FxHashSet<(u32, u32)>,
    /// For the procedure and cell of each variable that is assigned by name, whether that is in one place only.
    assigned_once: FxHashMap<(u32, u32), bool>,
}

impl Survey {
    pub fn new(module: &Verified) -> Self {
        let summaries = vec![Summary::default(); module.procedures.len()];
        let mut survey =
            Self { summaries, exposed: FxHashSet::default(), assigned_once: FxHashMap::default() };
        for &procedure in module.code_order() {
            survey.scan(module, procedure);
        }
        for summary in &mut survey.summaries {
            summary.aggregates.sort_unstable_by_key(|range| range.start);
            summary.aggregates.dedup_by(|next, kept| {
                let touches = next.start <= kept.end;
                kept.end = if touches { kept.end.max(next.end) } else { kept.end };
                touches
            });
        }
        for &procedure in module.code_order() {
            // Any other procedure is compiled together with its assignments, or runs too briefly to gain.
            if survey.summary(procedure).has_loop || module.facts(procedure).has_children {
                let is_assigned_once = |cell: u32| {
                    survey.assigned_once[&(procedure, cell)]
                        && survey.exposure(procedure, cell) == Exposure::Hidden
                };
                survey.summaries[procedure as usize].constants =
                    constants::find(module, procedure, is_assigned_once);
            }
        }
        survey.spread_effects();
        survey
    }

    pub fn summary(&self, procedure: u32) -> &Summary {
        &self.summaries[procedure as usize]
    }

    pub fn exposure(&self, procedure: u32, cell: u32) -> Exposure {
        let aggregates = &self.summary(procedure).aggregates;
        if aggregates
            .get(aggregates.partition_point(|range| range.end <= cell))
            .is_some_and(|it| it.start <= cell)
        {
            Exposure::Within
        } else if self.exposed.contains(&(procedure, cell)) {
            Exposure::Alone
        } else {
            Exposure::Hidden
        }
    }

    fn scan(&mut self, module: &Verified, procedure: u32) {
        let own_level = module.facts(procedure).level;
        let mut own = Summary::default();
        for (address, instruction) in module.instructions(procedure) {
            let op = instruction.op;
            own.has_loop |= instruction.target().is_some_and(|target| target <= address);
            if op == Op::Call {
                let callee = instruction.operands[0] as u32;
                own.self_calls += u32::from(callee == procedure);
                own.callees.push(callee);
            }
            let Some((level, cell)) = instruction.cell(own_level) else { continue };
            let owner = || module.ancestor(procedure, level);
            match instruction.exposed_cells() {
                Some(1) => drop(self.exposed.insert((owner(), cell))),
                Some(cells @ 2..) => self.summaries[owner() as usize].aggregates.push(cell..cell + cells),
                _ => {}
            }
            let stores = !op.describe().pops.is_empty();
            if stores {
                self.assigned_once.entry((owner(), cell)).and_modify(|once| *once = false).or_insert(true);
            }
            if level == own_level || instruction.exposed_cells().is_some_and(|cells| cells != 1) {
                continue;
            }
            let filter = CellFilter::of(level, cell);
            own.effects = own.effects.with(Effects {
                reads: if stores { CellFilter::default() } else { filter },
                writes: if stores || instruction.exposed_cells().is_some() {
                    filter
                } else {
                    CellFilter::default()
                },
                follows_outer_references: op == Op::ReferenceOuter
                    && module.procedure(owner()).params[cell as usize] == Param::Reference { extent: 1 },
            });
        }
        own.callees.sort_unstable();
        own.callees.dedup();
        let summary = &mut self.summaries[procedure as usize];
        *summary = Summary { aggregates: std::mem::take(&mut summary.aggregates), ..own };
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
                let grows = std::mem::replace(effects, effects.with(added)) != *effects;
                if grows && !std::mem::replace(&mut waiting[caller as usize], true) {
                    changed.push(caller);
                }
            }
        }
    }
}
