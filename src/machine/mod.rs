//! Chooses the engine, and switches between them.

#[cfg(feature = "jit")]
mod code;
#[cfg(feature = "jit")]
mod hotness;
mod options;
mod stats;
#[cfg(feature = "jit")]
mod supply;
#[cfg(all(test, feature = "jit"))]
mod tests;
#[cfg(feature = "jit")]
mod tiered;
mod tuning;
#[cfg(feature = "jit")]
mod worker;

use std::sync::Arc;

pub use options::{Engine, RunOptions};
pub use stats::Stats;
pub(crate) use tuning::Tuning;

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
    let outcome = Runtime::start(module, &options.settings(), streams).and_then(|runtime| {
        match options.engine {
            Engine::Jit if options.max_steps.is_some() => return Err(RunError::StepLimitOnJit),
            #[cfg(not(feature = "jit"))]
            Engine::Jit => return Err(RunError::JitNotBuilt),
            #[cfg(feature = "jit")]
            Engine::Jit => tiered::run(module, &runtime, options, &mut stats)?,
            #[cfg(feature = "jit")]
            Engine::Auto
                if (module.features().loops || module.features().calls) && options.max_steps.is_none() =>
            {
                tiered::run(module, &runtime, options, &mut stats)?;
            }
            Engine::Auto | Engine::Interp => {
                let interpreter = Interpreter::new(&runtime)?;
                stats.time_run(|| interpreter.run_main());
            }
        }
        let outcome = runtime.conclude();
        stats.finish(&runtime);
        outcome
    });
    (stats, outcome)
}
