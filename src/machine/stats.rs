//! What a run measured of itself.

use std::fmt;
use std::time::{Duration, Instant};

use crate::messages::Locale;
use crate::messages::run::StatsLine;
use crate::runtime::Runtime;

/// Where a run's time went. It displays as a short report of its steps and of what was compiled.
#[derive(Clone, Debug, Default)]
pub struct Stats {
    pub(super) compile_time: Duration,
    pub(super) run_time: Duration,
    pub(super) procedures: usize,
    pub(super) loops: usize,
    /// Functions for the code after a side exit.
    pub(super) continuations: usize,
    /// Functions that replaced an earlier one.
    pub(super) recompiled: usize,
    /// Why nothing more could be compiled.
    pub(super) jit_failure: Option<String>,
    pub(super) native_bytes: usize,
    /// The first few things that were compiled.
    pub(super) examples: Vec<StatsLine>,
    pub(super) steps: Option<u64>,
    pub(super) exit_status: u8,
    pub(super) locale: Locale,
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

    /// How many instructions ran, the last included, if the run had [`max_steps`](crate::RunOptions::max_steps).
    pub fn steps(&self) -> Option<u64> {
        self.steps
    }

    /// What a Pascal program gave to `halt`, or left in `exitcode`. Otherwise 0.
    pub fn exit_status(&self) -> u8 {
        self.exit_status
    }

    pub(crate) fn time_run<T>(&mut self, run: impl FnOnce() -> T) {
        if cfg!(all(target_family = "wasm", target_os = "unknown")) {
            // This target has no clock.
            run();
            return;
        }
        let start = Instant::now();
        run();
        self.run_time = start.elapsed();
    }

    /// Takes what the runtime knows of a run that has ended.
    pub(crate) fn finish(&mut self, runtime: &Runtime<'_>) {
        self.steps = runtime.limits.steps();
        self.exit_status = runtime.exit_status();
        self.locale = runtime.locale;
    }
}

impl fmt::Display for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { procedures, loops, continuations, recompiled, native_bytes: bytes, locale, .. } = *self;
        if let Some(steps) = self.steps {
            writeln!(f, "{}", StatsLine::Steps(steps).text(locale))?;
        }
        if let Some(cause) = &self.jit_failure {
            writeln!(f, "{}", StatsLine::CannotCompile(cause.clone()).text(locale))?;
        }
        if bytes == 0 {
            return f.write_str(&StatsLine::CompiledNothing.text(locale));
        }
        f.write_str(&StatsLine::Compiled { bytes, procedures, loops }.text(locale))?;
        if continuations + recompiled > 0 {
            write!(f, "\n{}", StatsLine::AfterExits { continuations, recompiled }.text(locale))?;
        }
        self.examples.iter().try_for_each(|example| write!(f, "\n  {}", example.text(locale)))?;
        match procedures + loops - self.examples.len() {
            0 => Ok(()),
            more => write!(f, "\n  {}", StatsLine::More(more).text(locale)),
        }
    }
}
