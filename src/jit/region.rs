//! Chooses the code that becomes one native function: what runs, and not what merely lies near it.
//!
//! One sweep in address order follows the edges that the profile shows to be in use. Every other edge becomes a side
//! exit, so cold code costs neither compile time nor registers, however long it is.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::dispatch::{Finder, JumpTable, TableArm};
use super::survey::Survey;
use super::{Entry, Reason, Settings};
use crate::pcode::{Address, Control, Instruction, Instructions, Verified};
use crate::runtime::{Edge, Profile};

/// An edge that is taken less often than this is left out, unless it leads to a short arm.
const RARE: f32 = 1.0 / 32.0;
const COMMON: f32 = 1.0 / 4.0;
/// The bytes of a short arm.
const SHORT_ARM: u32 = 160;
/// A test that succeeds this often stays in front of a jump table.
const DOMINANT: f32 = 0.9;
/// The turns that a loop is taken to make when nothing is known.
const USUAL_TURNS: f32 = 16.0;
pub(super) const MOST_TURNS: f32 = 1000.0;

#[derive(Debug, Default)]
pub(super) struct CodeRegion {
    pub procedure: u32,
    pub entries: Vec<Entry>,
    /// In address order.
    pub blocks: Vec<BasicBlock>,
    /// Why each address that a block leads to, within the region's bounds, was left out.
    left_out: FxHashMap<Address, Omission>,
    /// The bytes of P-code in the blocks.
    pub size: u32,
    /// Whether a later generation would have room for code that this one had not.
    pub could_grow: bool,
    /// About how many bytes of P-code run from an entry to the end, with the turns of loops.
    pub work: f32,
    /// Where control goes on after the region's last block or limit, and why it is not part of the region. Rare ways
    /// are not listed.
    pub onward: Vec<(Entry, Reason)>,
}

#[derive(Debug)]
pub(super) struct BasicBlock {
    pub code: Range<Address>,
    /// The values on the operand stack at its start.
    pub depth: u32,
    /// About how often it runs, each time that the region is entered.
    pub weight: f32,
    /// If it heads a loop, about how many turns that makes.
    pub turns: f32,
    /// The chain of tests that its last jump starts.
    pub table: Option<Box<JumpTable>>,
}

#[derive(Clone, Copy, Debug)]
enum Omission {
    Cold,
    Full,
}

/// How a region is chosen.
#[derive(Clone, Copy)]
pub(super) struct RegionSelector<'a> {
    pub module: &'a Verified,
    pub survey: &'a Survey,
    /// Without one, all code is taken to run.
    pub profile: Option<&'a Profile>,
    pub settings: Settings,
    /// How many regions with this entry proved too narrow. Later ones are bolder, so that few are needed.
    pub generation: u32,
}

impl CodeRegion {
    pub fn of_blocks(procedure: u32, entry: Entry, blocks: Vec<BasicBlock>) -> Self {
        let size = blocks.iter().map(|block| block.code.len() as u32).sum();
        Self { procedure, entries: vec![entry], blocks, size, work: size as f32, ..Self::default() }
    }

    pub fn block_at(&self, address: Address) -> Option<&BasicBlock> {
        let index = self.blocks.binary_search_by_key(&address, |block| block.code.start).ok()?;
        Some(&self.blocks[index])
    }

    /// Why there is no block at `target`. `edge` is the branch that leads there, if a branch does.
    pub fn reason_to_leave(&self, target: Address, edge: Option<Edge>) -> Reason {
        match (self.left_out.get(&target), edge) {
            (Some(Omission::Cold), Some(edge)) => Reason::Cold(edge),
            (Some(_), _) => Reason::Full,
            (None, _) => Reason::Outside,
        }
    }

    pub fn instructions<'a>(&'a self, module: &'a Verified) -> impl Iterator<Item = (Address, Instruction)> {
        self.blocks.iter().flat_map(|block| Instructions::new(&module.code, block.code.clone()))
    }
}

impl RegionSelector<'_> {
    /// The code in use from `entry` up to `limit`.
    pub fn hot(self, procedure: u32, entry: Entry, limit: Address) -> CodeRegion {
        let piece_size = self.settings.piece_size;
        let most_size = if self.generation == 0 { piece_size + piece_size / 2 } else { 16 * piece_size };
        let budget = Budget { path: piece_size as f32, size: most_size, has_tables: true };
        Sweep::new(self, procedure, vec![entry], limit, budget).run()
    }

    /// All the code that `entries` lead to, up to `limit`.
    pub fn whole(self, procedure: u32, entries: Vec<Entry>, limit: Address) -> CodeRegion {
        let budget = Budget { path: f32::INFINITY, size: u32::MAX, has_tables: false };
        Sweep::new(Self { profile: None, ..self }, procedure, entries, limit, budget).run()
    }
}

struct Budget {
    /// The bytes that one pass runs. Leaving after so many costs little, and keeps each compilation short.
    path: f32,
    /// The bytes of all blocks. A wide and shallow region, such as a dispatch, reaches this first.
    size: u32,
    has_tables: bool,
}

/// A block that an edge leads to, and that the sweep has not reached.
#[derive(Clone, Copy)]
struct Pending {
    depth: u32,
    weight: f32,
}

struct OpenLoop {
    end: Address,
    /// How often the loop is entered, and how often its head runs.
    entered: f32,
    weight: f32,
    /// The chance that one pass enters it.
    chance: f32,
}

struct Sweep<'a> {
    selector: RegionSelector<'a>,
    budget: Budget,
    limit: Address,
    region: CodeRegion,
    pending: BTreeMap<Address, Pending>,
    loops: Vec<OpenLoop>,
    /// About the bytes that one pass has run so far.
    path: f32,
    /// The tests that are part of a jump table. They start none of their own, which would take quadratic time.
    tabled: FxHashSet<Address>,
}

impl<'a> Sweep<'a> {
    fn new(
        selector: RegionSelector<'a>,
        procedure: u32,
        entries: Vec<Entry>,
        limit: Address,
        budget: Budget,
    ) -> Self {
        let pending =
            entries.iter().map(|entry| (entry.address, Pending { depth: entry.depth, weight: 1.0 }));
        Self {
            selector,
            budget,
            limit,
            pending: pending.collect(),
            region: CodeRegion { procedure, entries, ..CodeRegion::default() },
            loops: Vec::new(),
            path: 0.0,
            tabled: FxHashSet::default(),
        }
    }

    fn run(mut self) -> CodeRegion {
        while let Some((start, Pending { depth, weight })) = self.pending.pop_first() {
            while self.loops.pop_if(|open| open.end <= start).is_some() {}
            let weight = weight.min(self.loops.last().map_or(1.0, |open| open.weight));
            let chance = self.chance(weight);
            // The common way on gets room beyond the size, so that it is the rarer arms that are left out.
            let most_size =
                if chance >= COMMON { self.budget.size.saturating_mul(2) } else { self.budget.size };
            if self.path < self.budget.path && self.region.size < most_size {
                self.region.left_out.remove(&start);
                self.block(start, depth, weight);
            } else {
                self.region.left_out.insert(start, Omission::Full);
                self.region.could_grow |= self.selector.generation == 0 && self.path < self.budget.path;
                if chance >= COMMON || self.selector.profile.is_none() {
                    self.region.onward.push((Entry { address: start, depth }, Reason::Full));
                }
            }
        }
        self.region
    }

    fn block(&mut self, start: Address, start_depth: u32, entered: f32) {
        let RegionSelector { module, survey, .. } = self.selector;
        let (mut weight, mut turns, chance) = (entered, 0.0, self.chance(entered));
        if let Some(end) = survey.loop_end(start) {
            turns = self.turns(start, end);
            weight = (entered * turns).min(1e12);
            self.loops.push(OpenLoop { end, entered, weight, chance });
        }
        let next_label = self.pending.first_key_value().map_or(self.limit, |(&address, _)| address);
        let end = next_label.min(survey.next_loop_head(start + 1));
        let room = self.budget.path - self.path;

        let mut instructions = Instructions::new(&module.code, start..end);
        let (mut depth, mut statement) = (start_depth, None);
        let mut last_jump = None;
        loop {
            if instructions.at_form_start() {
                // A statement is cut in the middle only if it is very long.
                let size = (instructions.address() - start) as f32;
                if size >= if depth == 0 { room } else { room + self.budget.path } {
                    break;
                }
                if depth == 0 {
                    statement = Some(instructions.address());
                }
            }
            let Some((address, instruction)) = instructions.next() else { break };
            depth = module.depth_after(instruction, depth);
            match instruction.op.effects().control {
                Control::Next | Control::Call | Control::CallValue => {}
                Control::Jump | Control::Branch | Control::JumpOut | Control::Return | Control::Stop => {
                    last_jump = Some((address, instruction));
                    break;
                }
            }
        }
        let code = start..instructions.address();
        self.region.size += code.len() as u32;
        self.region.work += code.len() as f32 * weight;
        self.path += code.len() as f32 * chance;

        let mut table = None;
        match last_jump.map(|(address, jump)| (address, jump.target(), jump.op.falls_through())) {
            None => self.follow(code.end, Pending { depth, weight }, start),
            Some((_, None, _)) => {}
            Some((address, Some(target), false)) => self.follow(target, Pending { depth, weight }, address),
            Some((jump, Some(target), true)) => {
                table = statement.and_then(|test| self.table(test, weight));
                if table.is_none() {
                    self.branch(jump, [code.end, target], Pending { depth, weight });
                }
            }
        }
        self.region.blocks.push(BasicBlock { code, depth: start_depth, weight, turns, table });
    }

    /// The chance that one pass, with one turn of each loop, runs a block of this weight in the current loop.
    fn chance(&self, weight: f32) -> f32 {
        self.loops.last().map_or(weight, |open| open.chance * weight / open.weight.max(f32::MIN_POSITIVE))
    }

    /// Takes in the target of an edge that leaves from `from`.
    fn follow(&mut self, target: Address, arrival: Pending, from: Address) {
        if target <= from {
            return;
        } else if target >= self.limit {
            return self
                .region
                .onward
                .push((Entry { address: target, depth: arrival.depth }, Reason::Outside));
        }
        // Control leaves a loop as often as it comes in, whatever the counts say.
        let left = self.loops.iter().find(|open| open.end <= target);
        let weight = left.map_or(arrival.weight, |open| open.entered);
        self.pending.entry(target).or_insert(Pending { weight: 0.0, ..arrival }).weight += weight;
    }

    fn leave_out(&mut self, target: Address, from: Address) {
        if (from + 1..self.limit).contains(&target) {
            self.region.left_out.insert(target, Omission::Cold);
        }
    }

    /// `targets` are where the jump leads when it is not taken, and when it is.
    fn branch(&mut self, jump: Address, targets: [Address; 2], arrival: Pending) {
        for taken in [false, true] {
            let (target, other) = (targets[usize::from(taken)], targets[usize::from(!taken)]);
            let share = self.share(Edge { jump, taken });
            let is_worth_trying = share > 0.0 || self.selector.generation >= 2;
            if share >= RARE
                || self.ends_loop(target)
                || is_worth_trying && self.is_short_arm(target, other, false)
            {
                self.follow(target, Pending { weight: arrival.weight * share, ..arrival }, jump);
            } else {
                self.leave_out(target, jump);
            }
        }
    }

    /// Makes a jump table of the chain of tests that starts at `test`, if one does.
    fn table(&mut self, test: Address, weight: f32) -> Option<Box<JumpTable>> {
        let RegionSelector { module, survey, profile, generation, .. } = self.selector;
        if !self.budget.has_tables || self.tabled.contains(&test) {
            return None;
        }
        let table =
            Finder { module, survey, procedure: self.region.procedure, limit: self.limit }.chain(test)?;
        let first = table.cases[0].arm.edge;
        if self.share(first) >= DOMINANT && self.share(first.opposite()) < RARE {
            return None;
        }
        self.tabled.extend(&table.later_tests);
        self.region.size += 4 * table.cases.len() as u32;
        let count = |arm: &TableArm| profile.map_or(1.0, |profile| profile.count(arm.edge) as f32);
        let arms = || table.cases.iter().map(|case| &case.arm).chain([&table.default]);
        let total = arms().map(count).sum::<f32>().max(1.0);
        let usual_share = 1.0 / arms().count() as f32;
        for arm in arms() {
            // Once one arm has turned hot, the others are likely to.
            let (share, is_worth_trying) = (count(arm) / total, count(arm) > 0.0 || generation >= 1);
            let is_wanted =
                share >= usual_share * RARE || is_worth_trying && self.is_short_arm(arm.target, 0, true);
            if is_wanted || self.ends_loop(arm.target) {
                let weight = weight * share.max(usual_share * RARE);
                self.follow(arm.target, Pending { depth: 0, weight }, first.jump);
            } else {
                self.leave_out(arm.target, first.jump);
            }
        }
        Some(Box::new(table))
    }

    /// How much of its jump's traffic an edge has.
    fn share(&self, edge: Edge) -> f32 {
        let Some(profile) = self.selector.profile else { return 0.5 };
        let (count, opposite) = (profile.count(edge) as f32, profile.count(edge.opposite()) as f32);
        count / (count + opposite).max(1.0)
    }

    fn ends_loop(&self, target: Address) -> bool {
        self.loops.last().is_some_and(|open| open.end <= target)
    }

    /// Whether the code at `start` soon jumps away or comes to `join`. Such an arm does no harm if it stays rare.
    /// If it turns hot, little is lost by having compiled it as rare, unless it has a call that should have been inlined.
    fn is_short_arm(&self, start: Address, join: Address, may_call: bool) -> bool {
        let mut skipped_until = start;
        for (address, instruction) in
            Instructions::new(&self.selector.module.code, start.min(self.limit)..self.limit)
        {
            let ends_here = !instruction.op.falls_through() && address >= skipped_until;
            if ends_here || address == join || self.pending.contains_key(&address) {
                return true;
            } else if address - start > SHORT_ARM
                || instruction.op.effects().control == Control::Call && !may_call
            {
                return false;
            }
            if instruction.op.falls_through() {
                skipped_until = skipped_until.max(instruction.target().unwrap_or(0));
            }
        }
        true
    }

    /// About how many times a loop's head runs, each time that the loop is entered.
    fn turns(&self, head: Address, end: Address) -> f32 {
        let RegionSelector { module, survey, profile: Some(profile), .. } = self.selector else {
            return USUAL_TURNS;
        };
        let mut code = Instructions::new(&module.code, head..end).take(SHORT_ARM as usize);
        let Some((jump, _)) = code.find(|(_, instruction)| instruction.target().is_some()) else {
            return USUAL_TURNS;
        };
        let runs: f64 =
            [false, true].map(|taken| f64::from(profile.count(Edge { jump, taken }))).iter().sum();
        let returns: f64 =
            survey.jumps_back_to(head).map(|jump| f64::from(profile.count(Edge { jump, taken: true }))).sum();
        ((runs / (runs - returns).max(1.0)) as f32).clamp(1.0, MOST_TURNS)
    }
}
