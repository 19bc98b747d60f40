//! Which native functions a task or a whole program becomes, and how hard each is worked on.

use super::outline::{self, Loops};
use super::survey::Survey;
use super::{Quality, Settings, Shape, Unit};
use crate::pcode::{Address, MAIN, Op, Verified};

/// Whether a procedure becomes one function, which native code calls directly.
fn is_whole(module: &Verified, procedure: u32, settings: Settings) -> bool {
    procedure != MAIN && module.procedure(procedure).code.len() <= settings.piece_size as usize
}

pub(super) fn procedure_units(module: &Verified, procedure: u32, settings: Settings) -> Vec<Unit> {
    if is_whole(module, procedure, settings) {
        return vec![Unit { procedure, shape: Shape::Procedure, quality: Quality::Optimised }];
    }
    let code = module.procedure(procedure).code.clone();
    piece_units(module, procedure, code.clone(), &outline::find_loops(module, code), settings)
}

pub(super) fn piece_units(
    module: &Verified,
    procedure: u32,
    code: std::ops::Range<Address>,
    loops: &Loops,
    settings: Settings,
) -> Vec<Unit> {
    let unit = |piece| Unit { procedure, shape: Shape::Piece(piece), quality: Quality::Optimised };
    outline::cut(module, code, loops, settings.piece_size).into_iter().map(unit).collect()
}

/// The units of every procedure that the main program can reach.
///
/// Optimising takes several times as long, so it is kept for code that can repeat, and for the most
/// deeply nested of that if there is very much.
pub(super) fn program_units(module: &Verified, survey: &Survey, settings: Settings) -> Vec<Unit> {
    const MOST_OPTIMISED_BYTES: usize = 256 << 10;
    let mut units = Vec::new();
    for (procedure, heat) in heat_of_procedures(module, survey) {
        let loops = loops_of(module, survey, procedure);
        for unit in procedure_units(module, procedure, settings) {
            let code = unit.code(module);
            let nesting = loops.within(code.start).max(loops.deepest_in(code.clone()));
            units.push((heat.saturating_add(nesting), code.len(), unit));
        }
    }
    let mut by_heat: Vec<_> = units.iter_mut().collect();
    by_heat.sort_by_key(|(heat, ..)| std::cmp::Reverse(*heat));
    let mut spent = 0;
    for (heat, size, unit) in by_heat {
        spent += *size;
        // Quick code has large stack frames, which a deep recursion cannot afford.
        let pays = *heat >= RECURSIVE || (*heat > 0 && spent <= MOST_OPTIMISED_BYTES);
        if !pays && !settings.optimise_all {
            unit.quality = Quality::Quick;
        }
    }
    units.into_iter().map(|(.., unit)| unit).collect()
}

/// The heat of a procedure that a recursion leads to.
const RECURSIVE: u32 = 1 << 30;

/// Each procedure that can be reached, with about how many loops its calls are in.
fn heat_of_procedures(module: &Verified, survey: &Survey) -> Vec<(u32, u32)> {
    let mut callers = vec![0u32; module.procedures.len()];
    let mut reached = vec![MAIN];
    let mut next = 0;
    while let Some(&procedure) = reached.get(next) {
        for &callee in &survey.summary(procedure).callees {
            callers[callee as usize] += 1;
            reached.extend((callers[callee as usize] == 1).then_some(callee));
        }
        next += 1;
    }

    // Callers go before their callees. Those whose turn never comes are on or behind a cycle.
    let mut heats = vec![0u32; module.procedures.len()];
    let mut is_called = vec![false; module.procedures.len()];
    let mut ready = vec![MAIN];
    while let Some(procedure) = ready.pop() {
        let callees = &survey.summary(procedure).callees;
        if callees.is_empty() {
            continue;
        }
        let loops = loops_of(module, survey, procedure);
        for (address, call) in module.instructions(procedure).filter(|(_, it)| it.op == Op::Call) {
            let callee = call.operands[0] as usize;
            // Being called from several places counts as one loop.
            let repeated = std::mem::replace(&mut is_called[callee], true);
            heats[callee] =
                heats[callee].max(heats[procedure as usize] + loops.within(address)).max(repeated.into());
        }
        for &callee in callees {
            callers[callee as usize] -= 1;
            ready.extend((callers[callee as usize] == 0).then_some(callee));
        }
    }
    let heat =
        |procedure: u32| if callers[procedure as usize] == 0 { heats[procedure as usize] } else { RECURSIVE };
    reached.into_iter().map(|procedure| (procedure, heat(procedure))).collect()
}

/// The addresses at which the number of enclosing loops changes, each with the new number.
struct Nesting(Vec<(Address, u32)>);

fn loops_of(module: &Verified, survey: &Survey, procedure: u32) -> Nesting {
    if !survey.summary(procedure).has_loop {
        return Nesting(Vec::new());
    }
    let loops = outline::find_loops(module, module.procedure(procedure).code.clone());
    let mut changes: Vec<(Address, i32)> =
        loops.into_iter().flat_map(|(head, end)| [(head, 1), (end, -1)]).collect();
    changes.sort_unstable();
    let mut depth = 0u32;
    let apply = |(address, change): (Address, i32)| {
        depth = depth.wrapping_add_signed(change);
        (address, depth)
    };
    Nesting(changes.into_iter().map(apply).collect())
}

impl Nesting {
    fn after(&self, address: Address) -> usize {
        self.0.partition_point(|change| change.0 <= address)
    }

    fn within(&self, address: Address) -> u32 {
        self.0[..self.after(address)].last().map_or(0, |change| change.1)
    }

    fn deepest_in(&self, code: std::ops::Range<Address>) -> u32 {
        self.0[self.after(code.start)..self.after(code.end - 1)]
            .iter()
            .map(|change| change.1)
            .max()
            .unwrap_or(0)
    }
}
