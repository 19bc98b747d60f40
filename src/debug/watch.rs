//! A whole run on the stepper, under the sanitizer or before the eyes of an observer.

use std::io;

use super::sanitize::{Leak, Sanitizer, SanitizerCheck};
use crate::interp::{Interpreter, Step, Stepper};
use crate::messages::run::Cause;
use crate::pcode::Verified;
use crate::runtime::{FaultKind, RunError, RunSettings, Runtime, Streams};

/// How an observer wants to go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reply {
    Step,
    /// Run to the end, unobserved.
    Finish,
    Quit,
}

/// Is called before each instruction that may run.
pub(crate) type Observer<'a> = Box<dyn FnMut(&Stepper<'_>) -> io::Result<Reply> + 'a>;

/// How to watch a run.
pub(crate) struct Watch<'a> {
    pub settings: RunSettings,
    pub observer: Option<Observer<'a>>,
    pub sanitize: bool,
}

impl Watch<'_> {
    /// Gives the number of steps, if the settings limit it, and the objects that the sanitizer finds were never
    /// deleted, if the program reaches its end.
    pub fn run(self, module: &Verified, streams: Streams<'_>) -> (Option<u64>, Result<Vec<Leak>, RunError>) {
        self.run_with_checks(module, streams, &SanitizerCheck::ALL)
    }

    /// As [`Self::run`], where the sanitizer makes only some of its checks.
    pub fn run_with_checks(
        self,
        module: &Verified,
        streams: Streams<'_>,
        checks: &[SanitizerCheck],
    ) -> (Option<u64>, Result<Vec<Leak>, RunError>) {
        match Runtime::start(module, &self.settings, streams) {
            Ok(runtime) => {
                let outcome = self.run_on(&runtime, checks);
                (runtime.limits.steps(), outcome)
            }
            Err(error) => (None, Err(error)),
        }
    }

    fn run_on(mut self, runtime: &Runtime<'_>, checks: &[SanitizerCheck]) -> Result<Vec<Leak>, RunError> {
        let interpreter = Interpreter::new(runtime)?;
        let mut stepper = Stepper::new(&interpreter);
        let mut sanitizer = if self.sanitize { Some(Sanitizer::new(runtime.module, checks)) } else { None };
        loop {
            // An instruction beyond a limit is neither shown nor judged.
            if let Some(error) = stepper.limit_reached() {
                return Err(error);
            }
            if let Some(observer) = &mut self.observer {
                match observer(&stepper) {
                    Ok(Reply::Step) => {}
                    Ok(Reply::Finish) => self.observer = None,
                    Ok(Reply::Quit) => return runtime.conclude().map(|()| Vec::new()),
                    Err(error) => return Err(self.observer_failed(&stepper, error)),
                }
            }
            let step = match &mut sanitizer {
                Some(sanitizer) => sanitizer.step(&mut stepper),
                None => stepper.step(),
            };
            match step {
                Step::Ran => {}
                Step::Finished => return Ok(sanitizer.map_or_else(Vec::new, |it| it.leaks(runtime))),
                Step::Failed(error) => return Err(error),
            }
        }
    }

    /// An observer that was still waiting at the time limit reports that as the program's streams do.
    fn observer_failed(&self, stepper: &Stepper<'_>, error: io::Error) -> RunError {
        let runtime = stepper.runtime();
        match self.settings.time_limit {
            Some(limit) if error.kind() == io::ErrorKind::TimedOut => {
                let message = Cause::TimeLimit(limit).text(runtime.locale);
                let fault = runtime.fault(FaultKind::TimeLimit, message, stepper.trail());
                runtime.conclude().err().unwrap_or(RunError::Fault(fault))
            }
            _ => RunError::Output(error),
        }
    }
}
