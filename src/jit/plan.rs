//! Which native functions a task or a whole program becomes.

use std::collections::BTreeSet;

use super::region::RegionSelector;
use super::survey::Survey;
use super::{Entry, Task, Tier, Unit, pieces};
use crate::pcode::{Address, MAIN, Verified};

pub(super) fn optimised(selector: RegionSelector<'_>, task: Task) -> Unit {
    let RegionSelector { module, survey, generation, .. } = selector;
    let tier = Tier::Optimised { task, generation };
    let (procedure, entry) = match task {
        Task::Procedure(procedure) => (procedure, start_of(module, procedure)),
        Task::Continuation(entry) => (module.procedure_at(entry.address), entry),
    };
    let (mut limit, mut encloser) = (module.procedure(procedure).code.end, None);
    if let Task::Continuation(Entry { address, .. }) = task {
        let around = survey.loop_around(address);
        if let Some(end) = survey.loop_end(address) {
            limit = end;
            encloser = match around {
                Some(outer) => Some(Task::of_loop(outer.start)),
                None if !is_called_natively(module, procedure) => None,
                None => Some(Task::Procedure(procedure)),
            };
        } else if let Some(around) = around {
            limit = around.end;
        }
    }
    Unit { tier, region: selector.hot(procedure, entry, limit), encloser }
}

/// Baseline functions for every procedure that the main program can reach.
pub(super) fn baseline_program(selector: RegionSelector<'_>) -> Vec<Unit> {
    let RegionSelector { module, survey, settings, .. } = selector;
    let mut units = Vec::new();
    for procedure in reachable(module, survey) {
        for piece in pieces::cut(module, survey, procedure, settings.piece_size) {
            let tier = Tier::Baseline { counts: piece.has_loop || survey.summary(procedure).may_repeat };
            let region = selector.whole(procedure, piece.entries.into_iter().collect(), piece.code.end);
            units.push(Unit { tier, region, encloser: None });
        }
    }
    units
}

/// A baseline function for the code from `entry`, where optimised code has left off, up to `next_entry`.
pub(super) fn baseline_from(selector: RegionSelector<'_>, entry: Entry, next_entry: Address) -> Unit {
    let procedure = selector.module.procedure_at(entry.address);
    let limit = next_entry.min(selector.module.procedure(procedure).code.end);
    let region = selector.whole(procedure, vec![entry], limit);
    Unit { tier: Tier::Baseline { counts: true }, region, encloser: None }
}

/// Optimised functions for every procedure that the main program can reach, as if all of its code were hot.
pub(super) fn optimised_program(selector: RegionSelector<'_>) -> Vec<Unit> {
    let RegionSelector { module, survey, .. } = selector;
    let mut units = Vec::new();
    for procedure in reachable(module, survey) {
        let whole = if is_called_natively(module, procedure) {
            Task::Procedure(procedure)
        } else {
            Task::Continuation(start_of(module, procedure))
        };
        let (mut tasks, mut planned) = (BTreeSet::from([whole]), BTreeSet::new());
        while let Some(task) = tasks.pop_first() {
            if planned.insert(task) {
                let unit = optimised(selector, task);
                tasks.extend(unit.region.onward.iter().map(|&(entry, _)| Task::Continuation(entry)));
                units.push(unit);
            }
        }
    }
    units
}

/// Whether native code may start an activation of a procedure. The interpreter keeps track of those that a jump may land
/// in or a procedure value may hold, and hands over only their loops.
pub(crate) fn is_called_natively(module: &Verified, procedure: u32) -> bool {
    procedure != MAIN && !module.facts(procedure).is_tracked
}

pub(super) fn start_of(module: &Verified, procedure: u32) -> Entry {
    Entry { address: module.procedure(procedure).code.start, depth: 0 }
}

/// The main program, and each procedure that it may call.
fn reachable(module: &Verified, survey: &Survey) -> Vec<u32> {
    let mut is_reached = vec![false; module.procedures.len()];
    let mut reached = vec![MAIN];
    let mut next = 0;
    while let Some(&procedure) = reached.get(next) {
        for &callee in &survey.summary(procedure).callees {
            if !std::mem::replace(&mut is_reached[callee as usize], true) {
                reached.push(callee);
            }
        }
        next += 1;
    }
    reached
}
