//! Chooses the engine, and switches between them.

mod options;
mod stats;
mod tiered;
mod worker;

use std::sync::Arc;
use std::time::Instant;

pub(crate) use options::Tuning;
pub use options::{Engine, RunOptions};
pub use stats::Stats;

use crate::interp::Interpreter;
use crate::jit::{Compiler, Host, Layout, Native};
use crate::pcode::Verified;
use crate::runtime::{Handover, RunError, Runtime, Streams};
use tiered::Tiered;

/// Runs a module. The statistics are there even if the run fails.
pub(crate) fn run(
    module: &Arc<Verified>,
    options: &RunOptions,
    streams: Streams<'_>,
) -> (Stats, Result<(), RunError>) {
    let mut stats = Stats::default();
    let outcome = Runtime::start(module, &options.settings(), streams).and_then(|runtime| {
        let can_repeat = module.features().loops || module.features().calls;
        match options.engine {
            Engine::Jit if options.max_steps.is_some() => return Err(RunError::StepLimitOnJit),
            Engine::Jit => run_native(module, &runtime, options.tuning, &mut stats)?,
            Engine::Auto if can_repeat && options.max_steps.is_none() => {
                Tiered::run(module, &runtime, options.tuning, &mut stats)?
            }
            Engine::Auto | Engine::Interp => {
                let interpreter = Interpreter::new(&runtime)?;
                stats.time_run(|| interpreter.run_main(None));
            }
        }
        stats.finish(&runtime);
        runtime.conclude()
    });
    (stats, outcome)
}

struct AllNative<'a>(Native<'a>);

impl Host for AllNative<'_> {
    fn native(&self) -> &Native<'_> {
        &self.0
    }

    unsafe fn call_uncompiled(&self, procedure: u32, _: Handover) -> bool {
        unreachable!("procedure {procedure} can be reached, so it was compiled")
    }
}

fn run_native(
    module: &Arc<Verified>,
    runtime: &Runtime<'_>,
    tuning: Tuning,
    stats: &mut Stats,
) -> Result<(), RunError> {
    let host = AllNative(Native::new(runtime));
    host.0.with_stack(|| {
        let start = Instant::now();
        let mut compiler =
            Compiler::new(Arc::clone(module), Layout::of(&host), tuning.jit()).map_err(RunError::Jit)?;
        let batch = compiler.compile_program().map_err(RunError::Jit)?;
        stats.count(module, &batch, start.elapsed());
        host.0.install(batch);
        drop(compiler);
        // SAFETY: this is the native stack, and the program has not started.
        stats.time_run(|| unsafe { host.0.run_main() });
        Ok(())
    })?
}
