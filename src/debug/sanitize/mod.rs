//! The sanitizer: finds mistakes that a normal run lets pass, and objects that are never deleted.
//!
//! It looks at each instruction before it runs, and keeps its books after. What an instruction does it learns from its
//! effects in the instruction table, and what the code does not tell, from the marks of `pcode/routines/marks.rs`.

mod assignments;
mod leaks;
mod naming;
mod origins;
mod references;
mod shadow;
mod standard;
mod variants;

use rustc_hash::FxHashMap;

use crate::interp::{Step, Stepper};
use crate::messages::watch::Finding;
use crate::pcode::debug::{PASCAL_VERSION, Vocabulary};
use crate::pcode::{Address, Control, HeapUse, Instruction, Verified, Wrapping};
use crate::runtime::{FaultKind, RunError, Runtime};
use assignments::Assignments;
pub use leaks::Leak;
use origins::{Origins, Run};
use standard::Standard;

/// One of the things that the sanitizer looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SanitizerCheck {
    Unassigned,
    Overflow,
    Deleted,
    Variants,
    References,
    Leaks,
}

impl SanitizerCheck {
    pub const ALL: [Self; 6] =
        [Self::Unassigned, Self::Overflow, Self::Deleted, Self::Variants, Self::References, Self::Leaks];

    #[cfg(feature = "cli")]
    pub fn name(self) -> &'static str {
        match self {
            Self::Unassigned => "unassigned",
            Self::Overflow => "overflow",
            Self::Deleted => "deleted",
            Self::Variants => "variants",
            Self::References => "references",
            Self::Leaks => "leaks",
        }
    }
}

/// The next instruction, and what is known of it before it runs.
struct Next<'s, 'a> {
    stepper: &'s Stepper<'a>,
    instruction: Instruction,
    reads: &'s [Run],
    writes: &'s [Run],
    checks: &'s [SanitizerCheck],
}

/// A mistake, in words.
struct Mistake(FaultKind, String);

impl Next<'_, '_> {
    fn looks_for(&self, check: SanitizerCheck) -> bool {
        self.checks.contains(&check)
    }

    /// Fails if the finding is of a kind that is looked for.
    fn report(&self, check: SanitizerCheck, finding: Finding<'_>) -> Result<(), Mistake> {
        let kind = match check {
            SanitizerCheck::Unassigned => FaultKind::Unassigned,
            SanitizerCheck::Overflow => FaultKind::Overflow,
            SanitizerCheck::Deleted => FaultKind::Deleted,
            SanitizerCheck::Variants | SanitizerCheck::References | SanitizerCheck::Leaks => {
                FaultKind::Violation
            }
        };
        if self.looks_for(check) {
            Err(Mistake(kind, finding.text(self.stepper.runtime().locale)))
        } else {
            Ok(())
        }
    }
}

pub(super) struct Sanitizer {
    checks: Vec<SanitizerCheck>,
    /// Pascal checks its own arithmetic, and wraps only where the program asks for that.
    is_pascal: bool,
    origins: Origins,
    assignments: Assignments,
    standard: Standard,
    /// The `new` that made each live object.
    objects: FxHashMap<u64, Address>,
    /// What the next instruction reaches. They are kept only for their room.
    reads: Vec<Run>,
    writes: Vec<Run>,
}

impl Sanitizer {
    pub fn new(module: &Verified, checks: &[SanitizerCheck]) -> Self {
        let is_pascal = match &module.debug {
            Some(debug) => debug.vocabulary == Vocabulary::Pascal,
            None => module.features().format_version >= PASCAL_VERSION,
        };
        Self {
            checks: checks.to_vec(),
            is_pascal,
            origins: Origins::default(),
            assignments: Assignments::new(is_pascal),
            standard: Standard::default(),
            objects: FxHashMap::default(),
            reads: Vec::new(),
            writes: Vec::new(),
        }
    }

    /// Runs the next instruction, unless it is a mistake.
    pub fn step(&mut self, stepper: &mut Stepper<'_>) -> Step {
        let (address, instruction, runtime) = (stepper.address(), stepper.instruction(), stepper.runtime());
        let effects = instruction.op.effects();
        if let Err(Mistake(kind, message)) = self.judge(stepper, instruction) {
            // An instruction that fails counts as a step.
            runtime.limits.grant_steps(1);
            let fault = runtime.fault(kind, message, stepper.trail());
            return Step::Failed(runtime.conclude().err().unwrap_or(RunError::Fault(fault)));
        }
        let top = if stepper.all_slots() == 0 { 0 } else { stepper.operand(0) };
        let (callee, popped) = (stepper.callee(), stepper.pops(instruction));
        let step = stepper.step();
        if !matches!(step, Step::Ran) {
            return step;
        }
        self.assignments.follow(instruction.op, &self.reads, &self.writes);
        self.standard.follow(stepper, instruction.op, &self.reads, &self.writes, &mut self.assignments);
        match effects.heap {
            Some(HeapUse::Allocates) => {
                let pointer = stepper.operand(0);
                self.objects.insert(pointer, address);
                if let Some(start) = runtime.object(pointer) {
                    self.assignments.begin(start, instruction.cells());
                    self.standard.begin(start, instruction.cells());
                }
            }
            Some(HeapUse::Deletes) => drop(self.objects.remove(&top)),
            Some(HeapUse::Follows | HeapUse::Reads | HeapUse::Manages) | None => {}
        }
        match (effects.control, callee) {
            (Control::Call | Control::CallValue, Some(callee)) => {
                self.origins.enter(stepper, callee, popped);
                self.assignments.enter(stepper, callee);
                self.standard.enter(stepper, callee, &self.origins);
            }
            _ => self.origins.follow(stepper, address, instruction, popped, top),
        }
        step
    }

    fn judge(&mut self, stepper: &Stepper<'_>, instruction: Instruction) -> Result<(), Mistake> {
        let effects = instruction.op.effects();
        self.origins.find_runs(stepper, instruction, effects.reads.or(effects.borrows), &mut self.reads);
        self.origins.find_runs(stepper, instruction, effects.writes, &mut self.writes);
        let next =
            Next { stepper, instruction, reads: &self.reads, writes: &self.writes, checks: &self.checks };
        if !self.is_pascal
            && let Some(operation) = effects.wraps.and_then(|arithmetic| overflow(stepper, arithmetic))
        {
            next.report(SanitizerCheck::Overflow, Finding::Overflow(&operation))?;
        }
        if next.reads.iter().chain(next.writes).any(|run| run.dangles(stepper.runtime())) {
            let finding = if self.is_pascal {
                Finding::DisposedThroughReference
            } else {
                Finding::DeletedThroughReference
            };
            next.report(SanitizerCheck::Deleted, finding)?;
        }
        self.assignments.judge(&next, &self.origins)?;
        let entered = self.standard.judge(&next, &mut self.assignments)?;
        if let Some(origin) = entered {
            self.origins.replace_marked(instruction, origin);
        }
        Ok(())
    }

    /// The objects that are alive, by where they were made.
    pub fn leaks(self, runtime: &Runtime<'_>) -> Vec<Leak> {
        if !self.checks.contains(&SanitizerCheck::Leaks) {
            return Vec::new();
        }
        leaks::gather(runtime, self.objects.into_values(), self.is_pascal)
    }
}

/// The operation that the next instruction does, if its result does not fit.
fn overflow(stepper: &Stepper<'_>, arithmetic: Wrapping) -> Option<String> {
    let operand = |below| stepper.operand(below).cast_signed();
    let (sign, exact) = match arithmetic {
        Wrapping::Sum => ('+', operand(1).checked_add(operand(0))),
        Wrapping::Difference => ('-', operand(1).checked_sub(operand(0))),
        Wrapping::Product => ('*', operand(1).checked_mul(operand(0))),
        // A division by zero fails by itself.
        Wrapping::Quotient if operand(0) == 0 => return None,
        Wrapping::Quotient => ('/', operand(1).checked_div(operand(0))),
        Wrapping::Negation if operand(0) == i64::MIN => return Some(format!("-({})", i64::MIN)),
        Wrapping::Negation => return None,
    };
    if exact.is_some() { None } else { Some(format!("{} {sign} {}", operand(1), operand(0))) }
}
