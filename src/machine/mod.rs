//! Chooses the engine, and switches between them.

mod options;

use std::sync::Arc;
use std::time::Instant;

pub(crate) use options::Tuning;
pub use options::{Engine, RunOptions, Stats};

use crate::interp::Interpreter;
use crate::pcode::Verified;
use crate::runtime::{RunError, Runtime, Streams};

/// Runs a module. The statistics are there even if the run fails.
pub(crate) fn run(
    module: &Arc<Verified>,
    options: &RunOptions,
    streams: Streams<'_>,
) -> (Stats, Result<(), RunError>) {
    let mut stats = Stats::default();
    let outcome = Runtime::new(module, options.memory, streams).and_then(|runtime| {
        let start = Instant::now();
        Interpreter::new(&runtime)?.run_main(None);
        stats.run_time = start.elapsed();
        runtime.conclude()
    });
    (stats, outcome)
}
