//! Runs for tests and fuzzers, which stay in their own process so that a crash stops them.

use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use super::oracle::{Oracle, count_steps, end_of};
use super::record::{CapturedOutput, End, RunRecord};
use crate::Program;
use crate::messages::command::EngineFailure;
use crate::pcode::Op;

/// A program with all that a run of it needs.
#[derive(Clone)]
pub(crate) struct Trial {
    program: Program,
    input: Arc<[u8]>,
    memory: u64,
    /// A run that takes longer counts as broken, and is left behind on its thread.
    timeout: Option<Duration>,
}

impl Trial {
    pub fn new(program: &Program, input: &[u8], memory: u64, timeout: Option<Duration>) -> Self {
        Self { program: program.clone(), input: input.into(), memory, timeout }
    }

    pub fn run(&self, oracle: &Arc<dyn Oracle>) -> RunRecord {
        let Some(timeout) = self.timeout else { return self.run_here(&**oracle) };
        let (sender, receiver) = mpsc::channel();
        let (trial, oracle) = (self.clone(), Arc::clone(oracle));
        thread::spawn(move || sender.send(trial.run_here(&*oracle)).is_ok());
        receiver.recv_timeout(timeout).unwrap_or_else(|error| {
            let end = End::Broke(EngineFailure::Error(error.to_string()));
            RunRecord { output: CapturedOutput::default(), end, time: timeout }
        })
    }

    fn run_here(&self, oracle: &dyn Oracle) -> RunRecord {
        let (start, mut output) = (Instant::now(), CapturedOutput::default());
        let end = end_of(|| oracle.run(&self.program, self.memory, &self.input, &mut output));
        RunRecord { output, end, time: start.elapsed() }
    }

    /// How many instructions the program runs, if it ends or fails within `limit`. `watch` sees each.
    pub fn steps(&self, limit: u64, watch: impl FnMut(Op)) -> Option<u64> {
        count_steps(&self.program, self.memory, &self.input, limit, watch)
    }
}
