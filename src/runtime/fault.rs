//! Run-time errors. An engine reports only addresses and one operand, and the words are found here.

use std::{fmt, io};

use super::{Memory, Problem, Wanted};
use crate::pcode::debug::Position;
use crate::pcode::{Address, Failure, HeapUse, Instruction, MAIN, Verified};
use crate::source::{escaped, quoted};

/// Why a run did not reach its end.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RunError {
    /// The program made a run-time error.
    #[error(transparent)]
    Fault(Fault),
    /// The input could not be read.
    #[error("cannot read the program's input: {0}")]
    Input(io::Error),
    /// The output could not be written.
    #[error("cannot write the program's output: {0}")]
    Output(io::Error),
    /// Native code was asked for, and could not be made on this host.
    #[error("cannot compile to native code: {0}")]
    Jit(String),
}

impl RunError {
    /// The program cannot even start, for want of memory.
    pub(crate) fn no_room(module: &Verified, cause: &str) -> Self {
        let start = module.procedure(MAIN).code.start;
        Self::Fault(Fault::new(module, FaultKind::OutOfMemory, format!("out of memory: {cause}"), &[start]))
    }
}

/// The cause of a run-time error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FaultKind {
    /// A division or remainder by zero.
    DivisionByZero,
    /// calc's `%` with a right operand of zero or less.
    NotPositive,
    /// A real that truncates to no 64-bit integer.
    DoesNotFit,
    /// An index outside its array.
    OutOfRange,
    /// Following or deleting a null pointer.
    NullPointer,
    /// Following or deleting a pointer to a deleted object.
    Deleted,
    /// A word of the wrong form or range on input.
    InvalidInput,
    /// A read after the last word.
    EndOfInput,
    /// No room for another call.
    StackOverflow,
    /// No room for another heap object, or for the globals.
    OutOfMemory,
    /// A read of a cell that was never assigned. Only the sanitizer finds it.
    Unassigned,
    /// Integer arithmetic that wraps. Only the sanitizer finds it.
    Overflow,
}

/// An instruction that was running when the error came.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Site {
    address: Address,
    procedure: String,
    position: Option<Position>,
}

/// A run-time error. It displays as `FILE:LINE:COLUMN: runtime error: MESSAGE`, and then the chain of calls.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    kind: FaultKind,
    message: String,
    file: String,
    /// The failing instruction, and then the calls that led to it, without the middle of a long chain.
    sites: Vec<Site>,
    omitted_calls: usize,
}

/// How many sites a long chain shows at its inner and at its outer end.
const INNER_SITES: usize = 8;
const OUTER_SITES: usize = 4;

impl Fault {
    /// `trail` is the failing instruction, and then each call that led to it.
    pub(crate) fn new(module: &Verified, kind: FaultKind, message: String, trail: &[Address]) -> Self {
        let omitted_calls =
            trail.len().checked_sub(INNER_SITES + OUTER_SITES).filter(|&it| it > 1).unwrap_or(0);
        let (inner, outer) = trail.split_at(trail.len().min(INNER_SITES));
        let sites = inner.iter().chain(&outer[omitted_calls..]);
        let sites =
            sites.map(|&address| Site { address, procedure: String::new(), position: None }).collect();
        let mut fault = Self { kind, message, file: String::new(), sites, omitted_calls };
        fault.locate(module);
        fault
    }

    /// Takes names and positions from a module with the same code as the one that ran.
    pub(crate) fn locate(&mut self, module: &Verified) {
        let addresses: Vec<Address> = self.sites.iter().map(|site| site.address).collect();
        let positions = module.debug.as_ref().map(|debug| debug.positions.find(&addresses));
        for (index, site) in self.sites.iter_mut().enumerate() {
            site.position = positions.as_ref().and_then(|positions| positions[index]);
            site.procedure = module.describe_procedure(module.procedure_at(site.address));
        }
        if let Some(debug) = &module.debug {
            self.set_file(&debug.source_name);
        }
    }

    /// Names the file that the report starts with.
    pub(crate) fn set_file(&mut self, name: &str) {
        self.file = escaped(name).into_owned();
    }

    /// The cause.
    pub fn kind(&self) -> FaultKind {
        self.kind
    }

    /// The cause in words, without the position.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where in the source it happened, unless the program was stripped.
    pub fn position(&self) -> Option<Position> {
        self.sites[0].position
    }

    fn place(&self, site: &Site) -> String {
        match site.position {
            Some(position) => format!("{}:{position}", self.file),
            None => format!("address {}", site.address),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let origin = &self.sites[0];
        if origin.position.is_none() && !self.file.is_empty() {
            write!(f, "{}: ", self.file)?;
        }
        write!(f, "{}: runtime error: {}", self.place(origin), self.message)?;
        if self.sites.len() > 1 {
            write!(f, "\n  in {}", origin.procedure)?;
        }
        for (index, site) in self.sites.iter().enumerate().skip(1) {
            if index == INNER_SITES && self.omitted_calls > 0 {
                write!(f, "\n  ... {} more calls ...", self.omitted_calls)?;
            }
            write!(f, "\n  called from {} at {}", site.procedure, self.place(site))?;
        }
        Ok(())
    }
}

impl std::error::Error for Fault {}

/// Why `instruction` failed on the operand `culprit`.
pub(super) fn explain(instruction: Instruction, culprit: u64, memory: &Memory) -> (FaultKind, String) {
    let [first, second, _] = instruction.operands;
    let integer = culprit as i64;
    let verb = if instruction.op.effects().heap == Some(HeapUse::Deletes) { "deleting" } else { "following" };
    let bytes = memory.budget();
    match instruction.op.effects().failure.expect("the instruction can fail") {
        Failure::ZeroDivisor => (FaultKind::DivisionByZero, "division by zero".to_owned()),
        Failure::DivisorNotPositive => (FaultKind::NotPositive, format!("the right operand of `%` is {integer}, which is not positive")),
        Failure::NoSuchInteger => (FaultKind::DoesNotFit, format!("{:?} does not fit in an integer", f64::from_bits(culprit))),
        Failure::IndexOutOfBounds if second < first => {
            (FaultKind::OutOfRange, format!("index {integer} is out of range: the array has length 0"))
        }
        Failure::IndexOutOfBounds => (FaultKind::OutOfRange, format!("index {integer} is out of range {first}..{second}")),
        Failure::DeadPointer if culprit == 0 => (FaultKind::NullPointer, format!("{verb} a null pointer")),
        Failure::DeadPointer => (FaultKind::Deleted, format!("{verb} a pointer to a deleted object")),
        Failure::HeapFull => (
            FaultKind::OutOfMemory,
            format!("out of memory: the machine's {bytes} bytes have no room for this object; `--memory` gives it more"),
        ),
        Failure::StackFull => (
            FaultKind::StackOverflow,
            "stack overflow: the calls are too deep or their frames too large; `--memory` gives them more room"
                .to_owned(),
        ),
        Failure::Reported => unreachable!("a routine says why it fails"),
    }
}

/// Why a read failed.
pub(super) fn explain_input(problem: &Problem) -> (FaultKind, String) {
    match problem {
        Problem::EndOfInput(wanted) => {
            (FaultKind::EndOfInput, format!("end of input where {wanted} was expected"))
        }
        Problem::InvalidInput(word, wanted) => {
            let why = why_refused(word, *wanted);
            (FaultKind::InvalidInput, format!("invalid input: {} is not {wanted}{why}", quoted(word)))
        }
        Problem::Error(_) | Problem::Panic(_) => unreachable!("these end the run as they are"),
    }
}

fn why_refused(word: &str, wanted: Wanted) -> &'static str {
    let is_number = |word: &str| word.parse::<f64>().is_ok() && word.contains(|c: char| c.is_ascii_digit());
    match wanted {
        Wanted::Bool => "; write `true` or `false`",
        Wanted::Real if word.contains(',') && is_number(&word.replacen(',', ".", 1)) => {
            "; write a decimal point, not a decimal comma"
        }
        Wanted::Int if word.contains(',') && is_number(&word.replacen(',', ".", 1)) => {
            "; it has a decimal comma, and an integer has only digits"
        }
        _ if word.starts_with(['\u{2212}', '\u{2013}', '\u{2014}']) => {
            "; write the ASCII `-` for a minus sign"
        }
        Wanted::Int if word.contains(['.', 'e', 'E']) => "",
        _ if is_number(word) => " that fits in 64 bits",
        _ => "",
    }
}
