//! The engines and tunings that are compared.

use std::fmt;
use std::io::Write;
use std::sync::Arc;

use super::Oracle;
use crate::generate::Random;
use crate::machine::Tuning;
use crate::{Engine, Program, RunError, RunOptions};

/// One of Pila's engines, tuned in a way that must not change any result.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Setting {
    engine: Engine,
    threshold: u16,
    piece_size: Option<u32>,
    optimise_all: bool,
}

impl Setting {
    pub const REFERENCE: Self =
        Self { engine: Engine::Interp, threshold: 1, piece_size: None, optimise_all: false };

    /// Small pieces cut the code inside loops and expressions.
    const JIT: [Self; 6] = [
        Self::jit(None, false),
        Self::jit(None, true),
        Self::jit(Some(17), false),
        Self::jit(Some(90), false),
        Self::jit(Some(200), true),
        Self::jit(Some(500), false),
    ];

    /// Each threshold switches engines at other turns of a loop and other depths of a recursion.
    const AUTO: [Self; 8] = [
        Self::auto(1, None),
        Self::auto(2, None),
        Self::auto(3, None),
        Self::auto(5, None),
        Self::auto(11, None),
        Self::auto(37, None),
        Self::auto(2, Some(120)),
        Self::auto(4, Some(35)),
    ];

    const fn jit(piece_size: Option<u32>, optimise_all: bool) -> Self {
        Self { engine: Engine::Jit, piece_size, optimise_all, ..Self::REFERENCE }
    }

    const fn auto(threshold: u16, piece_size: Option<u32>) -> Self {
        Self { engine: Engine::Auto, threshold, piece_size, ..Self::REFERENCE }
    }

    /// Every setting but the reference, less those that would take minutes to compile a large program.
    pub fn all_for(program: &Program) -> impl Iterator<Item = Self> {
        let is_small = program.module().code.len() < 32 << 10;
        let is_quick = |setting: &Self| setting.piece_size.is_none() && !setting.optimise_all;
        Self::JIT.into_iter().chain(Self::AUTO).filter(move |setting| is_small || is_quick(setting))
    }

    /// One setting of `jit` and one of `auto`.
    pub fn sample(random: &mut Random) -> [Self; 2] {
        // The settings that users run, and that optimise most, get the larger share.
        let choices = random.pick(&[2, Self::JIT.len()]);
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
        let Self { engine, threshold, piece_size, optimise_all } = *self;
        let piece_size = piece_size.unwrap_or(Tuning::default().piece_size);
        let tuning = Tuning { threshold, background: false, piece_size, optimise_all };
        program.run(&RunOptions { engine, memory, tuning, ..RunOptions::default() }, input, output).map(drop)
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.engine)?;
        if self.engine == Engine::Auto {
            write!(f, " with threshold {}", self.threshold)?;
        }
        if let Some(size) = self.piece_size {
            write!(f, " in pieces of {size} bytes")?;
        }
        f.write_str(if self.optimise_all { ", all optimised" } else { "" })
    }
}
