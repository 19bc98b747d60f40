//! What a caller chooses about a run, and what it learns of it.

use std::fmt;
use std::time::Duration;

/// How a program is executed. Every engine gives the same output and the same errors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Starts in the interpreter, and compiles what gets hot on another thread.
    #[default]
    Auto,
    /// The interpreter alone.
    Interp,
    /// Native code alone. The whole program is compiled before it starts.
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
    pub(crate) tuning: Tuning,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self { engine: Engine::default(), memory: 1 << 30, tuning: Tuning::default() }
    }
}

/// Settings that change where the engines switch and how code is cut, and never a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tuning {
    /// The turns of a loop, or calls of a procedure, after which `auto` compiles it. At least 1.
    pub threshold: u16,
    /// Whether `auto` goes on interpreting while another thread compiles. If not, the switch is repeatable.
    pub background: bool,
    /// About the most instructions that become one native function. At least 1.
    pub piece_size: u32,
    /// Whether `jit` optimises even code that can run only once. It is slow to compile, and tests the optimiser.
    pub optimise_all: bool,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { threshold: 1000, background: true, piece_size: 2000, optimise_all: false }
    }
}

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
    /// The time spent making native code. Under [`Engine::Auto`] it passes while the program runs.
    pub fn compile_time(&self) -> Duration {
        self.compile_time
    }

    /// The time from the program's first instruction to its last.
    pub fn run_time(&self) -> Duration {
        self.run_time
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
