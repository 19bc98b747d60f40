//! What a caller chooses about a run.

use std::fmt;
use std::time::Duration;

use super::Tuning;
use crate::messages::Locale;
use crate::runtime::{Cancel, Environment, RunSettings};

/// How a program is executed. Every engine gives the same output and the same errors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Starts in the interpreter, and compiles what gets hot on another thread.
    #[default]
    Auto,
    /// The interpreter alone.
    Interp,
    /// Compiles the whole program to native code before it starts, and optimises what gets hot on another thread.
    Jit,
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Auto => "auto",
            Self::Interp => "interp",
            Self::Jit => "jit",
        })
    }
}

/// The settings of one run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RunOptions {
    /// [`Engine::Auto`] by default.
    pub engine: Engine,
    /// The bytes that globals, frames and heap may take together: 1 GiB by default, and 64 GiB at most.
    /// Memory that is not touched costs nothing.
    pub memory: u64,
    /// The language of run-time errors and statistics. English by default.
    pub locale: Locale,
    /// Ends the run with [`FaultKind::TimeLimit`](crate::FaultKind::TimeLimit) once it has taken this long on the
    /// clock. A thread keeps the time. A reader or writer that may wait for ever needs a time-out of its own: its
    /// [`TimedOut`](std::io::ErrorKind::TimedOut) error then counts as reaching this limit.
    pub time_limit: Option<Duration>,
    /// Ends the run with [`FaultKind::StepLimit`](crate::FaultKind::StepLimit) if it needs more instructions than
    /// this, counted as a trace shows them. [`Engine::Auto`] then only interprets, and [`Engine::Jit`] is an error.
    pub max_steps: Option<u64>,
    /// Lets another thread end the run.
    pub cancel: Option<Cancel>,
    /// A Pascal program's folders, arguments and seed. By default it can reach no file.
    pub environment: Environment,
    pub(crate) tuning: Tuning,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self {
            engine: Engine::default(),
            memory: 1 << 30,
            locale: Locale::default(),
            time_limit: None,
            max_steps: None,
            cancel: None,
            environment: Environment::default(),
            tuning: Tuning::USUAL,
        }
    }
}

impl RunOptions {
    /// Those that do not depend on the engine.
    pub(crate) fn settings(&self) -> RunSettings {
        let Self { memory, locale, time_limit, max_steps, .. } = *self;
        let (cancel, environment) = (self.cancel.clone(), self.environment.clone());
        RunSettings { memory, locale, time_limit, max_steps, cancel, environment }
    }
}
