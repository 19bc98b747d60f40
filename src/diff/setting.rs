//! The engines and tunings that are compared.

use std::fmt;
use std::io::Write;
use std::sync::Arc;
use std::time::Duration;

use super::Oracle;
use super::oracle::repeatable;
use crate::generate::Random;
use crate::machine::Tuning;
use crate::{Engine, Program, RunError, RunOptions};

/// One of Pila's engines, tuned in a way that must not change any result.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Setting {
    engine: Engine,
    tuning: Tuning,
    /// Whether the run has a time limit, which it never reaches, so that native code polls.
    polls: bool,
}

impl Setting {
    pub const REFERENCE: Self = Self::new(Engine::Interp, Tuning::USUAL.period);

    /// Baseline code with optimised code on top, or all of it optimised without a profile. Small pieces cut the code
    /// inside loops and expressions.
    const JIT: [Self; 8] = [
        Self::new(Engine::Jit, Tuning::USUAL.period),
        Self::new(Engine::Jit, 2).all_optimised().all_loops(),
        Self::new(Engine::Jit, 1).all_loops(),
        Self::new(Engine::Jit, 4).never_recompiled(),
        Self::new(Engine::Jit, 2).pieces(17),
        Self::new(Engine::Jit, 8).pieces(90).polling(),
        Self::new(Engine::Jit, 1).all_optimised().pieces(200),
        Self::new(Engine::Jit, 2).pieces(500).all_loops(),
    ];

    /// Each period switches engines at other turns of a loop and other depths of a recursion. The shorter it is, the
    /// less the profile has seen, and the more side exits are taken.
    const AUTO: [Self; 9] = [
        Self::new(Engine::Auto, 1),
        Self::new(Engine::Auto, 1).never_recompiled().all_loops(),
        Self::new(Engine::Auto, 2).all_loops(),
        Self::new(Engine::Auto, 3).polling().all_loops(),
        Self::new(Engine::Auto, 5).never_recompiled(),
        Self::new(Engine::Auto, 7).all_loops(),
        Self::new(Engine::Auto, 18),
        Self::new(Engine::Auto, 2).pieces(120).all_loops(),
        Self::new(Engine::Auto, 4).pieces(35),
    ];

    /// The run waits for the compiler, and every hot side exit has its function compiled again.
    const fn new(engine: Engine, period: u16) -> Self {
        let tuning = Tuning { period, background: false, frequent_exit: Duration::MAX, ..Tuning::USUAL };
        Self { engine, tuning, polls: false }
    }

    const fn never_recompiled(self) -> Self {
        Self { tuning: Tuning { frequent_exit: Duration::ZERO, ..self.tuning }, ..self }
    }

    const fn pieces(self, piece_size: u32) -> Self {
        Self { tuning: Tuning { piece_size, ..self.tuning }, ..self }
    }

    const fn all_optimised(self) -> Self {
        Self { tuning: Tuning { optimise_all: true, ..self.tuning }, ..self }
    }

    const fn all_loops(self) -> Self {
        Self { tuning: Tuning { transform_all_loops: true, ..self.tuning }, ..self }
    }

    const fn polling(self) -> Self {
        Self { polls: true, ..self }
    }

    /// Every setting but the reference, less those that would take minutes to compile a large program.
    pub fn all_for(program: &Program) -> impl Iterator<Item = Self> {
        let is_small = program.module().code.len() < 32 << 10;
        let is_quick = |Self { engine, tuning, .. }: &Self| {
            let compiles_everything_twice = *engine == Engine::Jit && tuning.period < Tuning::USUAL.period;
            tuning.piece_size == Tuning::USUAL.piece_size && !compiles_everything_twice
        };
        Self::JIT.into_iter().chain(Self::AUTO).filter(move |setting| is_small || is_quick(setting))
    }

    /// One setting of `jit` and one of `auto`.
    pub fn sample(random: &mut Random) -> [Self; 2] {
        // The settings that users run, and that optimise most, get the larger share.
        let choices = random.pick(&[3, Self::JIT.len()]);
        [random.pick(&Self::JIT[..choices]), random.pick(&Self::AUTO)]
    }

    /// The setting that displays as `name`.
    pub fn named(name: &str) -> Option<Self> {
        [Self::REFERENCE]
            .into_iter()
            .chain(Self::JIT)
            .chain(Self::AUTO)
            .find(|setting| setting.to_string() == name)
    }

    pub fn into_oracle(self) -> Arc<dyn Oracle> {
        Arc::new(self)
    }
}

impl Oracle for Setting {
    fn run(
        &self,
        program: &Program,
        memory: u64,
        input: &[u8],
        output: &mut dyn Write,
    ) -> Result<(), RunError> {
        let Self { engine, tuning, polls } = *self;
        let time_limit = if polls { Some(Duration::from_secs(u32::MAX.into())) } else { None };
        let options = RunOptions { engine, time_limit, tuning, ..repeatable(memory) };
        // An exit status is compared as if it were the output's last line.
        match program.run(&options, input, &mut *output)?.exit_status() {
            0 => Ok(()),
            status => writeln!(output, "[exit status {status}]").map_err(RunError::Output),
        }
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { engine, tuning, polls } = *self;
        write!(f, "{engine}")?;
        if tuning.period != Tuning::USUAL.period {
            write!(f, " with period {}", tuning.period)?;
        }
        if tuning.piece_size != Tuning::USUAL.piece_size {
            write!(f, " in pieces of {} bytes", tuning.piece_size)?;
        }
        let traits = [
            (tuning.optimise_all, "all optimised"),
            (tuning.transform_all_loops, "all loops unrolled"),
            (tuning.frequent_exit.is_zero(), "never recompiled"),
            (polls, "polling"),
        ];
        traits.into_iter().filter(|&(holds, _)| holds).try_for_each(|(_, name)| write!(f, ", {name}"))
    }
}
