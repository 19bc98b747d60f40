//! Decides what is worth optimising, and in which order: what has taken the most time.
//!
//! Slow code reports itself once in a period of turns, calls or exits. Each such sample is credited with the time since
//! the one before, which makes this a sampling profiler without a timer.

use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::Tuning;
use super::code::Installed;
use super::worker::Request;
use crate::jit::{Reason, Task, Tier};
use crate::runtime::Profile;

/// A task that has not run for so long is not likely to repay compiling.
const WORTH_COMPILING: Duration = Duration::from_micros(100);
/// The most that late deliveries raise that to.
const HIGHEST_BAR: Duration = Duration::from_millis(8);
/// A task that has gone this long without a sample has stopped running, at least for now.
const PAUSE: Duration = Duration::from_millis(1);
/// A longer gap between samples was mostly spent elsewhere.
const MOST_CREDIT: Duration = Duration::from_millis(1);
/// How long the interpreter goes on counting branches after something has called for that.
const COUNTING_SPELL: Duration = Duration::from_millis(20);
/// Each generation of a function waits for twice as many exits as the one before, up to this many doublings.
const MOST_DOUBLINGS: u32 = 10;

pub(super) struct Hotness {
    tuning: Tuning,
    candidates: FxHashMap<Task, Candidate>,
    last_sample: Instant,
    /// What a task must have cost in its first spell of running. It rises while code is ready only after its task has
    /// stopped, since such compiling slows the program and gains nothing.
    bar: Duration,
    /// When the interpreter may stop counting branches, which slows it by up to a tenth.
    counting_ends: Instant,
}

struct Candidate {
    time: Duration,
    /// The time at which it was last asked for.
    requested: Duration,
    last_sample: Instant,
    /// Whether it has run again after a pause, and so is likely to run yet again.
    recurs: bool,
}

impl Hotness {
    pub fn new(tuning: Tuning) -> Self {
        let now = Instant::now();
        Self {
            tuning,
            candidates: FxHashMap::default(),
            last_sample: now,
            bar: WORTH_COMPILING,
            counting_ends: now,
        }
    }

    /// Whether the profile is wanted: for a while after a task has appeared or been asked for, or an exit was taken.
    pub fn wants_profile(&self) -> bool {
        !self.tuning.background || self.last_sample <= self.counting_ends
    }

    pub fn renew_profile(&mut self) {
        self.counting_ends = self.last_sample + COUNTING_SPELL;
    }

    /// Notes that a task's first function is ready.
    pub fn delivered(&mut self, task: Task) {
        let Some(candidate) = self.candidates.remove(&task).filter(|candidate| !candidate.recurs) else {
            return;
        };
        let is_late = self.last_sample > candidate.last_sample + WORTH_COMPILING;
        self.bar = if is_late { HIGHEST_BAR.min(self.bar * 2) } else { WORTH_COMPILING.max(self.bar / 2) };
    }

    /// Notes that a task without optimised code has run for another period.
    pub fn sample(&mut self, task: Task) -> Option<Request> {
        let now = Instant::now();
        let elapsed = now - std::mem::replace(&mut self.last_sample, now);
        // The first sample only starts the clock. By the second, the profile has seen a whole period.
        let Some(candidate) = self.candidates.get_mut(&task) else {
            let (time, requested) = (Duration::ZERO, Duration::ZERO);
            self.candidates.insert(task, Candidate { time, requested, last_sample: now, recurs: false });
            self.renew_profile();
            return None;
        };
        candidate.time += if self.tuning.background { elapsed.min(MOST_CREDIT) } else { WORTH_COMPILING };
        candidate.recurs |=
            now - std::mem::replace(&mut candidate.last_sample, now) > PAUSE || !self.tuning.background;
        let bar = if candidate.recurs { WORTH_COMPILING } else { self.bar };
        // Each doubling moves a task up the queue.
        if candidate.time < bar.max(2 * candidate.requested) {
            return None;
        }
        candidate.requested = candidate.time;
        let priority = candidate.time;
        self.renew_profile();
        Some(Request { priority, task, generation: 0 })
    }
}

/// What to do about a side exit.
pub(super) enum Remedy {
    Nothing,
    /// Count a sample for this task.
    Sample(Task),
    /// Replace the function by one that has the code after its exits.
    Grow(Request),
}

/// Counts a side exit. `is_compiled` tells whether a task has optimised code.
///
/// Exits that come thick and fast are cured by compiling their function again, with the code that they lead to. Others
/// cost little themselves, so that code gets a function of its own, where it cannot slow the first one down.
pub(super) fn note_exit(
    installed: &Installed,
    index: usize,
    tuning: Tuning,
    profile: &Profile,
    is_compiled: impl Fn(Task) -> bool,
) -> Remedy {
    let (function, exit) = (&installed.function, &installed.function.exits[index]);
    let continuation = Task::Continuation(exit.target());
    let Tier::Optimised { task, generation } = function.tier else {
        return if exit.reason == Reason::HotLoop { Remedy::Sample(continuation) } else { Remedy::Nothing };
    };
    let taken = installed.taken[index].get().wrapping_add(1);
    installed.taken[index].set(taken);
    let period = u32::from(tuning.period).next_power_of_two();
    let ends_period = taken & (period - 1) == 0;

    if installed.is_outgrown.get() {
        // The sample is for nothing but collecting the replacement.
        return if ends_period { Remedy::Sample(task) } else { Remedy::Nothing };
    } else if matches!(exit.reason, Reason::Cold(_)) || exit.reason == Reason::Full && function.could_grow {
        if let Some(spent) = frequent_exits(installed, period << generation.min(MOST_DOUBLINGS), tuning) {
            promote_cold_edges(installed, profile);
            installed.is_outgrown.set(true);
            return Remedy::Grow(Request {
                priority: spent.max(MOST_CREDIT),
                task,
                generation: generation + 1,
            });
        }
    } else if let Some(encloser) = function.encloser
        && exit.reason == Reason::Outside
        && (ends_period || taken == 3 || taken >= 2 && taken.is_power_of_two())
        && !is_compiled(encloser)
    {
        // What runs a hot loop is worth compiling long before its own count says so. From the second exit on,
        // the profile has seen a whole turn of it.
        return Remedy::Sample(encloser);
    }
    if ends_period { Remedy::Sample(continuation) } else { Remedy::Nothing }
}

/// Adds an exit to a function's window. If that makes `size` of them, close together, gives the time that they span.
fn frequent_exits(installed: &Installed, size: u32, tuning: Tuning) -> Option<Duration> {
    let (count, start) = installed.window.take().unwrap_or_else(|| (0, Instant::now()));
    if count + 1 < size {
        installed.window.set(Some((count + 1, start)));
        return None;
    }
    Some(start.elapsed()).filter(|&elapsed| elapsed < tuning.frequent_exit.saturating_mul(size))
}

/// Tells the profile about the edges that native code has been leaving by. One that is still rare stays out.
fn promote_cold_edges(installed: &Installed, profile: &Profile) {
    let exits = || installed.function.exits.iter().zip(&installed.taken);
    let cold_edges = || {
        exits().filter_map(|(exit, taken)| match exit.reason {
            Reason::Cold(edge) if taken.get() > 0 => Some((edge, taken.get())),
            _ => None,
        })
    };
    let most = cold_edges().map(|(_, taken)| taken).max().unwrap_or(0);
    cold_edges()
        .filter(|&(_, taken)| taken >= most / 16)
        .for_each(|(edge, taken)| profile.promote(edge, taken));
}
