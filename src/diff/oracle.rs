//! Ways to run a program within this process.

use std::any::Any;
use std::fmt;
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};

use super::record::End;
use crate::interp::{Interpreter, Step, Stepper};
use crate::messages::command::EngineFailure;
use crate::pcode::Op;
use crate::runtime::{Runtime, Streams};
use crate::{Program, RunError, RunOptions};

/// Something that runs programs. It displays as its name.
pub(crate) trait Oracle: fmt::Display + Send + Sync {
    fn run(
        &self,
        program: &Program,
        memory: u64,
        input: &[u8],
        output: &mut dyn Write,
    ) -> Result<(), RunError>;
}

/// The options of a run that is like every other. It may read the current folder, and changes only copies of its files.
pub(super) fn repeatable(memory: u64) -> RunOptions {
    let mut options = RunOptions { memory, ..RunOptions::default() };
    options.environment.folders.push(".".into());
    options.environment.make_repeatable();
    options
}

/// Tells how a run ends, even if it panics.
pub(super) fn end_of(run: impl FnOnce() -> Result<(), RunError>) -> End {
    match panic::catch_unwind(AssertUnwindSafe(run)) {
        Ok(Ok(())) => End::Finished,
        Ok(Err(RunError::Fault(fault))) => fault.into(),
        Ok(Err(error)) => End::Broke(EngineFailure::Error(error.to_string())),
        Err(payload) => End::Broke(EngineFailure::Panic(panic_message(&*payload).to_owned())),
    }
}

fn panic_message(payload: &(dyn Any + Send)) -> &str {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    owned.or_else(|| payload.downcast_ref::<&str>().copied()).unwrap_or("?")
}

/// How many instructions a program runs, if it ends or fails within `limit`. `watch` sees each.
pub(super) fn count_steps(
    program: &Program,
    memory: u64,
    mut input: &[u8],
    limit: u64,
    mut watch: impl FnMut(Op),
) -> Option<u64> {
    let mut output = io::sink();
    let runtime = Runtime::start(
        program.module(),
        &repeatable(memory).settings(),
        Streams::new(&mut input, &mut output),
    )
    .ok()?;
    let interpreter = Interpreter::new(&runtime).ok()?;
    let mut stepper = Stepper::new(&interpreter);
    (0..limit).find(|_| {
        watch(stepper.instruction().op);
        !matches!(stepper.step(), Step::Ran)
    })
}
