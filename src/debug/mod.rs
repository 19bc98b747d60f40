//! Ways to watch a program on the interpreter's stepper: the trace, the sanitizer and the debugger.
//!
//! Nothing here touches a terminal. The caller brings the keys, and takes the text or the screen.

mod debugger;
mod inspect;
mod places;
mod sanitize;
mod shadow;
mod trace;
mod values;

pub(crate) use debugger::{Debugger, Reaction, debug};
pub(crate) use sanitize::Leak;
pub(crate) use trace::{Reply, Viewer};

use crate::interp::{Interpreter, Step, Stepper};
use crate::pcode::Verified;
use crate::pcode::text::Mnemonics;
use crate::runtime::{RunError, Runtime, Streams};
use sanitize::Sanitizer;
use trace::Tracer;

/// A program to watch.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub module: &'a Verified,
    /// The text that it was compiled from, if that is at hand.
    pub source: Option<&'a str>,
    pub mnemonics: Mnemonics,
    /// As in [`crate::RunOptions::memory`].
    pub memory: u64,
}

/// Runs a program with a trace for `viewer`, under the sanitizer, or both. It gives what the sanitizer
/// finds was never deleted, if the program reaches its end.
pub(crate) fn watch<'a>(
    subject: Subject<'a>,
    streams: Streams<'a>,
    viewer: Option<&mut dyn Viewer>,
    sanitize: bool,
) -> Result<Vec<Leak>, RunError> {
    let runtime = Runtime::new(subject.module, subject.memory, streams)?;
    let interpreter = Interpreter::new(&runtime)?;
    let mut stepper = Stepper::new(&interpreter);
    let mut tracer = viewer.map(|viewer| Tracer::new(subject, viewer));
    let mut sanitizer = sanitize.then(Sanitizer::default);
    loop {
        if let Some(active) = &mut tracer {
            match active.show(&stepper).map_err(RunError::Output)? {
                Reply::Step => {}
                Reply::Finish => tracer = None,
                Reply::Quit => return runtime.conclude().map(|()| Vec::new()),
            }
        }
        let step = match &mut sanitizer {
            Some(sanitizer) => sanitizer.step(&mut stepper),
            None => stepper.step(),
        };
        match step {
            Step::Ran => {}
            Step::Finished => return Ok(sanitizer.map_or_else(Vec::new, |it| it.leaks(subject.module))),
            Step::Failed(error) => return Err(error),
        }
    }
}
