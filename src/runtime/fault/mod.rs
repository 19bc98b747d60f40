//! Run-time errors, as a caller gets them.

mod subject;

use std::collections::VecDeque;
use std::{fmt, io};

use super::explain;
use crate::messages::Locale;
use crate::messages::run::{Cause, ChainLine, CodePlace, Obstacle, ProcedureName};
use crate::pcode::debug::{Position, shown_file_name};
use crate::pcode::{Address, Verified};
use crate::source::escaped;
use subject::NameableCheck;

/// Why a run did not reach its end.
#[derive(Debug, thiserror::Error)]
#[error("{}", self.message(Locale::English))]
#[non_exhaustive]
pub enum RunError {
    /// The program made a run-time error, or reached a limit.
    Fault(Fault),
    /// The input could not be read.
    Input(io::Error),
    /// The output could not be written.
    Output(io::Error),
    /// Native code was asked for, and could not be made on this host.
    Jit(String),
    /// A time limit was given, and the thread that keeps it could not be started.
    Timer(io::Error),
    /// A step limit was given with [`Engine::Jit`](crate::Engine::Jit), which counts no steps.
    StepLimitOnJit,
    /// [`Engine::Jit`](crate::Engine::Jit) was asked for, and the library was built without its feature `jit`.
    JitNotBuilt,
}

impl RunError {
    /// What this displays, in a language of the caller's choice. A [`Fault`] keeps the language of its run.
    pub fn message(&self, locale: Locale) -> String {
        match self {
            Self::Fault(fault) => fault.to_string(),
            Self::Input(error) => Obstacle::Input(&error.to_string()).text(locale),
            Self::Output(error) => Obstacle::Output(&error.to_string()).text(locale),
            Self::Jit(error) => Obstacle::NativeCode(error).text(locale),
            Self::Timer(error) => Obstacle::Timer(&error.to_string()).text(locale),
            Self::JitNotBuilt => Obstacle::NoNativeBackEnd.text(locale),
            Self::StepLimitOnJit => Obstacle::StepLimitOnNativeCode.text(locale),
        }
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
    /// Integer arithmetic whose result does not fit in 64 bits. Outside Pascal, only the sanitizer finds it.
    Overflow,
    /// The run took longer than [`RunOptions::time_limit`](crate::RunOptions::time_limit).
    TimeLimit,
    /// The run needs more instructions than [`RunOptions::max_steps`](crate::RunOptions::max_steps).
    StepLimit,
    /// The run's [`Cancel`](crate::Cancel) was used.
    Cancelled,
    /// A value outside the range of the type that it must have.
    ValueOutOfRange,
    /// A `case` without a branch for its value, where that is an error.
    NoCase,
    /// An `assert` whose condition is false.
    Assertion,
    /// An argument that a routine has no result for, such as the square root of a negative number.
    InvalidArgument,
    /// A file operation that fails or is not allowed.
    File,
    /// Another of the errors of ISO 7185, such as the use of a variant that is not active.
    Violation,
}

/// What the run had too little of, where its options could give more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shortage {
    Data,
    Calls,
    Folders,
}

/// The failing instruction, and then each call that led to it, without the middle of a very long chain.
#[derive(Debug, Default)]
pub(crate) struct Trail {
    inner: Vec<Address>,
    outer: VecDeque<Address>,
    length: usize,
}

impl Trail {
    const KEPT_AT_EACH_END: usize = 100;

    pub fn push(&mut self, address: Address) {
        self.length += 1;
        if self.inner.len() < Self::KEPT_AT_EACH_END {
            return self.inner.push(address);
        }
        if self.outer.len() == Self::KEPT_AT_EACH_END {
            self.outer.pop_front();
        }
        self.outer.push_back(address);
    }

    pub fn first(&self) -> Option<Address> {
        self.inner.first().copied()
    }

    /// Each address that is kept, with how many calls lead to it.
    fn with_depths(&self) -> impl Iterator<Item = (Address, usize)> {
        let inner = self.inner.iter().copied().zip((0..self.length).rev());
        inner.chain(self.outer.iter().copied().zip((0..self.outer.len()).rev()))
    }
}

impl FromIterator<Address> for Trail {
    fn from_iter<I: IntoIterator<Item = Address>>(addresses: I) -> Self {
        let mut trail = Self::default();
        addresses.into_iter().for_each(|address| trail.push(address));
        trail
    }
}

/// The main program or a call that was active when a [`Fault`] came.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ActiveCall {
    address: Address,
    depth: usize,
    name: Option<String>,
    shown_name: ProcedureName,
    further_file: Option<String>,
    position: Option<Position>,
}

impl ActiveCall {
    /// How many calls lead to it: 0 for the main program.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The subprogram's name. The main program has none, nor has any part of a stripped program.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Where it failed, or made the next call of the chain, unless the program was stripped.
    pub fn position(&self) -> Option<Position> {
        self.position
    }

    /// The unit or included file that the position is in, by its path from the main file's folder. It is `None` in
    /// the main file.
    pub fn further_file(&self) -> Option<&str> {
        self.further_file.as_deref()
    }

    fn place<'a>(&self, file: &'a str) -> CodePlace<'a> {
        match self.position {
            Some(Position { line, column }) => CodePlace::Source { file, line, column },
            None => CodePlace::Address(self.address),
        }
    }
}

/// A run-time error. It displays as `FILE:LINE:COLUMN: runtime error: MESSAGE`, and then the chain of calls.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    kind: FaultKind,
    message: String,
    check: Option<NameableCheck>,
    shortage: Option<Shortage>,
    locale: Locale,
    file: String,
    chain: Vec<ActiveCall>,
}

impl Fault {
    /// The word between the position and the message, in every language.
    pub(crate) const TITLE: &str = "runtime error";

    pub(super) fn caused_by(cause: &Cause, module: &Verified, locale: Locale, trail: &Trail) -> Self {
        let (kind, shortage) = explain::classify(cause);
        let unlocated = Self::unlocated(kind, cause.text(locale), locale, trail);
        let mut fault = Self { shortage, check: NameableCheck::of(cause), ..unlocated };
        fault.locate(module);
        fault
    }

    pub(super) fn worded(
        kind: FaultKind,
        message: String,
        module: &Verified,
        locale: Locale,
        trail: &Trail,
    ) -> Self {
        let mut fault = Self::unlocated(kind, message, locale, trail);
        fault.locate(module);
        fault
    }

    fn unlocated(kind: FaultKind, message: String, locale: Locale, trail: &Trail) -> Self {
        let call = |(address, depth)| ActiveCall {
            address,
            depth,
            name: None,
            shown_name: ProcedureName::Main,
            further_file: None,
            position: None,
        };
        let chain = trail.with_depths().map(call).collect();
        Self { kind, message, check: None, shortage: None, locale, file: String::new(), chain }
    }

    /// Takes names and positions from a module with the same code as the one that ran, and puts the names in the
    /// message.
    pub(crate) fn locate(&mut self, module: &Verified) {
        for call in &mut self.chain {
            call.shown_name = module.procedure_name(module.procedure_at(call.address));
        }
        let Some(debug) = &module.debug else { return };
        let addresses: Vec<Address> = self.chain.iter().map(|call| call.address).collect();
        let positions = debug.positions.find(&addresses);
        if let Some(message) = self.check.and_then(|check| check.message(debug, positions[0], self.locale)) {
            self.message = message;
        }
        for (call, position) in self.chain.iter_mut().zip(positions) {
            if let Some((file, position)) = position.map(|position| debug.file_of(position)) {
                (call.further_file, call.position) = (file.map(|file| file.name.clone()), Some(position));
            }
            if call.shown_name != ProcedureName::Main {
                call.name = Some(debug.scopes[module.procedure_at(call.address) as usize].name.clone());
            }
        }
        self.set_file(&debug.source_name);
    }

    /// Names the main file for the report. Further files are named from its folder.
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
        self.chain[0].position
    }

    /// The unit or included file that it happened in, as [`ActiveCall::further_file`] gives it.
    pub fn further_file(&self) -> Option<&str> {
        self.chain[0].further_file()
    }

    /// The call that failed, and then each caller, down to the main program. A chain of more than 200 has only the
    /// 100 at each end.
    pub fn call_chain(&self) -> &[ActiveCall] {
        &self.chain
    }

    pub(super) fn lacking(self, shortage: Option<Shortage>) -> Self {
        Self { shortage, ..self }
    }

    pub(crate) fn shortage(&self) -> Option<Shortage> {
        self.shortage
    }

    /// What this displays, with the caller's forms of [`Self::TITLE`] and of the message.
    pub(crate) fn report(&self, title: &str, message: &str) -> String {
        let files: Vec<String> =
            self.chain.iter().map(|call| shown_file_name(&self.file, call.further_file())).collect();
        let mut report = String::new();
        if self.position().is_none() && !self.file.is_empty() {
            report += &format!("{}: ", self.file);
        }
        report += &format!("{}: {title}: {message}", self.chain[0].place(&files[0]).text(self.locale));
        for line in self.chain_lines(&files) {
            report += &format!("\n  {}", line.text(self.locale));
        }
        report
    }

    fn chain_lines<'a>(&'a self, files: &'a [String]) -> Vec<ChainLine<'a>> {
        const INNER_LINES: usize = 8;
        const OUTER_LINES: usize = 4;
        let [origin, callers @ ..] = &self.chain[..] else { return Vec::new() };
        if callers.is_empty() {
            return Vec::new();
        }
        let mut lines = vec![ChainLine::In(&origin.shown_name)];
        let callers = callers.iter().zip(&files[1..]);
        lines.extend(callers.map(|(call, file)| ChainLine::CalledFrom(&call.shown_name, call.place(file))));
        let calls = (origin.depth + 1).saturating_sub(INNER_LINES + OUTER_LINES);
        if calls > 1 {
            lines.splice(INNER_LINES..lines.len() - OUTER_LINES, [ChainLine::Omitted { calls }]);
        }
        lines
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report(Self::TITLE, &self.message))
    }
}

impl std::error::Error for Fault {}
