//! Pascal's files, and all else that a program reaches outside its memory: arguments, the clock and the terminal.
//!
//! Each routine has two halves. The first, under [`once`], deals with the world and never writes the machine's memory.
//! The second stores what the first gave. So a step that was taken back can run again from a log, without the world.

mod bytes;
mod components;
mod crt;
mod encoding;
mod failure;
mod folders;
mod image;
mod lookahead;
mod numerals;
mod opening;
mod read_text;
mod replay;
mod scalars;
mod storage;
mod system;
mod table;
#[cfg(test)]
mod tests;
mod write_text;

use std::cell::{Ref, RefCell};
use std::mem;

pub(super) use bytes::*;
pub(super) use components::*;
pub(super) use crt::*;
pub(super) use failure::{kind_of, shortage_of};
pub(super) use opening::*;
pub(super) use read_text::*;
pub(super) use system::*;
pub(super) use write_text::*;

use super::{Problem, RunSettings, Runtime};
use crate::messages::pascal::files::{FileError, FileProblem, FileSummary};
use crate::pcode::routines::files::conventions;
use failure::Failure;
use folders::Folders;
use lookahead::Lookahead;
use replay::Replay;
use table::Table;

/// Whose rules the files follow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Dialect {
    #[default]
    FreePascal,
    /// Free Pascal's `{$mode iso}`.
    IsoMode,
    /// ISO 7185.
    Standard,
}

pub(super) struct Files {
    world: RefCell<World>,
    replay: Replay,
    pub has_just_filled_buffer: std::cell::Cell<bool>,
}

/// All that routines change besides the machine's memory. Stepping back leaves it as it is.
struct World {
    dialect: Dialect,
    table: Table,
    folders: Folders,
    input: Lookahead,
    surroundings: system::Surroundings,
    crt: crt::Crt,
    /// Whether the output is converted from Windows-1252.
    converts_output: bool,
    /// Pascal's `filemode`.
    file_mode: u8,
    /// Whether `io.try` came before this routine.
    tolerates_failure: bool,
    /// The error that `ioresult` has yet to take. Until then every routine on a file does nothing.
    left_error: Option<Box<FileError>>,
    /// The bytes that the latest routine read, for its second half.
    bytes: Vec<u8>,
    /// What the running routine has written to the output, while steps are being logged.
    echo: Option<Vec<u8>>,
}

impl Files {
    pub fn new(settings: &RunSettings) -> Self {
        let world = World {
            dialect: Dialect::default(),
            table: Table::new(),
            folders: Folders::new(settings),
            input: Lookahead::of_input(),
            surroundings: system::Surroundings::new(&settings.environment),
            crt: crt::Crt::default(),
            converts_output: false,
            file_mode: 2,
            tolerates_failure: false,
            left_error: None,
            bytes: Vec::new(),
            echo: None,
        };
        Self { world: RefCell::new(world), replay: Replay::default(), has_just_filled_buffer: false.into() }
    }

    /// Flushes every text file, and gives the first error.
    pub fn flush(&self) -> Result<(), Problem> {
        self.world.borrow_mut().table.flush_all().map_err(|error| Problem::File(Box::new(error)))
    }

    /// Free Pascal ends with 255 for any greater `exitcode`.
    pub fn exit_status(&self) -> u8 {
        self.world.borrow().surroundings.exit_code.min(255) as u8
    }

    pub fn discard_input_line(&self) {
        self.world.borrow_mut().input.discard_line();
    }

    /// The file as it was before the next instruction, even after steps back.
    pub fn summary(&self, handle: i64) -> FileSummary {
        self.replay
            .summary_before_next_use(handle)
            .unwrap_or_else(|| self.world.borrow().table[handle].summary())
    }

    fn bytes_read(&self) -> Ref<'_, [u8]> {
        Ref::map(self.world.borrow(), |world| &*world.bytes)
    }
}

/// What a routine that uses no file gives [`once`] as its handle.
const NO_FILE: i64 = 0;

/// Runs the half of a routine that deals with the world, or recalls what it gave if the step has been taken before.
/// If `effect` fails it must be fit to run again.
#[inline(always)]
fn once(
    runtime: &Runtime<'_>,
    handle: i64,
    effect: impl FnOnce(&mut World) -> Result<i64, Problem>,
) -> Result<i64, Problem> {
    let Files { world, replay, .. } = &runtime.files;
    let world = &mut *world.borrow_mut();
    let mut before = None;
    if runtime.memory.journal.is_on() {
        if let Some(recalled) = replay.recall(runtime, world) {
            return recalled;
        }
        before = Some(replay.begin(world, handle));
    }
    let result = effect(world)?;
    if let Some(before) = before {
        replay.record(runtime, world, before, result);
    }
    Ok(result)
}

/// Runs an operation on a file under the rules of `{$I}`. It gives `fallback` if its error is left for `ioresult`.
#[inline(always)]
fn attempt(
    runtime: &Runtime<'_>,
    handle: i64,
    fallback: i64,
    operation: impl FnOnce(&mut World) -> Result<i64, Failure>,
) -> Result<i64, Problem> {
    once(runtime, handle, |world| {
        if world.left_error.is_some() {
            return world.skip_operation().map(|()| fallback);
        }
        match operation(world) {
            Ok(result) => {
                world.tolerates_failure = false;
                Ok(result)
            }
            Err(failure) => world.leave_or_report(handle, failure).map(|()| fallback),
        }
    })
}

/// [`attempt`], for an operation that gives nothing.
#[inline(always)]
fn perform(
    runtime: &Runtime<'_>,
    handle: i64,
    operation: impl FnOnce(&mut World) -> Result<(), Failure>,
) -> Result<(), Problem> {
    attempt(runtime, handle, 0, |world| operation(world).map(|()| 0)).map(drop)
}

/// [`once`], for an effect that cannot fail and gives nothing.
fn change(runtime: &Runtime<'_>, effect: impl FnOnce(&mut World)) -> Result<(), Problem> {
    let changed = once(runtime, NO_FILE, |world| {
        effect(world);
        Ok(0)
    });
    changed.map(drop)
}

impl World {
    #[cold]
    fn skip_operation(&mut self) -> Result<(), Problem> {
        self.bytes.clear();
        match &self.left_error {
            Some(left) if !mem::take(&mut self.tolerates_failure) => {
                let problem = FileProblem::Neglected(left.clone());
                Err(Problem::File(Box::new(FileError { file: left.file.clone(), problem })))
            }
            _ => Ok(()),
        }
    }

    #[cold]
    fn leave_or_report(&mut self, handle: i64, failure: Failure) -> Result<(), Problem> {
        let error = match failure.into_file_problem() {
            Ok(problem) => Box::new(FileError { file: self.table[handle].shown_name(), problem }),
            Err(problem) => return Err(problem),
        };
        if !mem::take(&mut self.tolerates_failure) {
            return Err(Problem::File(error));
        }
        self.bytes.clear();
        self.left_error = Some(error);
        Ok(())
    }
}

pub(super) fn use_conventions(runtime: &Runtime<'_>, bits: i64) -> Result<(), Problem> {
    let has = |bit: i64| bits & bit != 0;
    change(runtime, |world| {
        if has(conventions::ISO_STANDARD) {
            world.dialect = Dialect::Standard;
            world.input.complete_last_line();
        } else if has(conventions::ISO_MODE) {
            world.dialect = Dialect::IsoMode;
        }
        if has(conventions::WINDOWS_1252) {
            world.converts_output = runtime.host.shows_output();
            world.input.converts = runtime.host.has_typed_input();
        }
        if has(conventions::CRT) {
            world.start_crt(runtime);
        }
    })
}

pub(super) fn tolerate_failure(runtime: &Runtime<'_>) -> Result<(), Problem> {
    change(runtime, |world| world.tolerates_failure = true)
}

pub(super) fn io_result(runtime: &Runtime<'_>) -> Result<i64, Problem> {
    once(runtime, NO_FILE, |world| {
        world.tolerates_failure = false;
        Ok(world.left_error.take().map_or(0, |error| failure::number_of(&error.problem).into()))
    })
}
