//! What a run measured of itself.

use std::fmt;
use std::time::{Duration, Instant};

use crate::jit::{Batch, Task};
use crate::pcode::Verified;

/// Where a run's time went. It displays as a short report of what was compiled.
#[derive(Clone, Debug, Default)]
pub struct Stats {
    pub(super) compile_time: Duration,
    pub(super) run_time: Duration,
    pub(super) procedures: usize,
    pub(super) loops: usize,
    pub(super) native_bytes: usize,
    /// The first few things that were compiled.
    pub(super) examples: Vec<String>,
}

impl Stats {
    /// The time spent making native code. Under [`Auto`](crate::Engine::Auto) it passes while the program runs.
    pub fn compile_time(&self) -> Duration {
        self.compile_time
    }

    /// The time from the program's first instruction to its last.
    pub fn run_time(&self) -> Duration {
        self.run_time
    }

    pub(super) fn time_run<T>(&mut self, run: impl FnOnce() -> T) {
        let start = Instant::now();
        run();
        self.run_time = start.elapsed();
    }

    /// Counts a batch of native code that took `time` to compile.
    pub(super) fn count(&mut self, module: &Verified, batch: &Batch, time: Duration) {
        const MOST_EXAMPLES: usize = 12;
        self.compile_time += time;
        self.native_bytes += batch.bytes;
        for task in batch.tasks() {
            *if let Task::Loop(_) = task { &mut self.loops } else { &mut self.procedures } += 1;
            if self.examples.len() < MOST_EXAMPLES {
                self.examples.push(match task {
                    Task::Procedure(procedure) => module.describe_procedure(procedure),
                    Task::Loop(head) => {
                        format!(
                            "the loop at address {head} in {}",
                            module.describe_procedure(module.procedure_at(head))
                        )
                    }
                });
            }
        }
    }
}

impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { procedures, loops, native_bytes, .. } = *self;
        if procedures + loops == 0 {
            return f.write_str("compiled nothing to native code");
        }
        write!(f, "compiled to {native_bytes} bytes of native code: procedures {procedures}, loops {loops}")?;
        self.examples.iter().try_for_each(|example| write!(f, "\n  {example}"))?;
        match procedures + loops - self.examples.len() {
            0 => Ok(()),
            more => write!(f, "\n  and {more} more"),
        }
    }
}
