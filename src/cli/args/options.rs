//! The groups of options that several commands share.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueHint};

use super::values::{CheckChoice, folder, one_of, seconds, size};
use crate::cli::locale;
use crate::debug::SanitizerCheck;
use crate::pcode::text::Mnemonics;
use crate::{CompileOptions, Engine, Environment, Language, Locale, PascalMode, RunOptions};

#[derive(Debug, Default, Args)]
pub(in crate::cli) struct MessageArgs {
    /// Report in English or in Spanish [default: PILA_MESSAGES, or on a terminal the locale]
    #[arg(id = "messages", long, value_name = "LANGUAGE", global = true, display_order = 100)]
    #[arg(value_parser = one_of(&locale::ALL), ignore_case = true)]
    pub language: Option<Locale>,
}

#[derive(Clone, Debug, Default, Args)]
pub(in crate::cli) struct SourceArgs {
    /// The source language [default: by the extension, or else by the text]
    #[arg(long, value_parser = one_of(&Language::ALL), ignore_case = true)]
    pub lang: Option<Language>,
    /// Free Pascal's mode, for a Pascal file that has no {$mode} [default: fpc]
    #[arg(long, value_parser = one_of(&PascalMode::ALL), ignore_case = true)]
    pub mode: Option<PascalMode>,
    /// Let Pascal's integers wrap, as under {$R-}{$Q-}, instead of ending the run
    #[arg(long)]
    pub wrap: bool,
    /// For a `.asm` file: give the course's names the meanings that its own P-machine does
    #[arg(long)]
    pub course: bool,
    /// Whether the program will run under the sanitizer.
    #[arg(skip)]
    pub sanitize: bool,
    #[command(flatten)]
    pub errors: ErrorArgs,
}

impl SourceArgs {
    pub fn options(&self, strip: bool) -> CompileOptions {
        CompileOptions {
            // Only Pascal has modes.
            language: self.lang.or(self.mode.and(Some(Language::Pascal))),
            mode: self.mode.unwrap_or_default(),
            wrap: self.wrap,
            sanitize: self.sanitize,
            course: self.course,
            strip,
            max_errors: self.errors.max_errors,
            locale: locale::current(),
            ..CompileOptions::default()
        }
    }
}

#[derive(Clone, Debug, Args)]
pub(in crate::cli) struct ErrorArgs {
    /// How many errors to show before only counting them; 0 shows all
    #[arg(long, value_name = "N", default_value_t = CompileOptions::default().max_errors)]
    pub max_errors: usize,
}

impl Default for ErrorArgs {
    fn default() -> Self {
        Self { max_errors: CompileOptions::default().max_errors }
    }
}

#[derive(Debug, Args)]
pub(in crate::cli) struct BuildArgs {
    /// Leave out names and source positions
    #[arg(long)]
    pub strip: bool,
    /// Add the bookkeeping with which `run --sanitize` finds more of Pascal's errors
    #[arg(long)]
    pub sanitize: bool,
    #[command(flatten)]
    pub source: SourceArgs,
}

impl BuildArgs {
    pub fn options(&self) -> CompileOptions {
        CompileOptions { sanitize: self.sanitize, ..self.source.options(self.strip) }
    }
}

#[derive(Debug, Default, Args)]
pub(in crate::cli) struct MachineArgs {
    /// Take the program's input from this file
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// The room for globals, frames and heap, such as 512M [default: 1G]
    #[arg(long, value_name = "SIZE", value_parser = size, value_hint = ValueHint::Other)]
    memory: Option<u64>,
}

impl MachineArgs {
    pub fn memory(&self) -> u64 {
        self.memory.unwrap_or(RunOptions::default().memory)
    }
}

#[derive(Debug, Default, Args)]
pub(in crate::cli) struct EnvironmentArgs {
    /// Let a Pascal program use the files in this folder too, besides those in the current one
    #[arg(long = "dir", value_name = "PATH", value_parser = folder(), value_hint = ValueHint::DirPath)]
    folders: Vec<PathBuf>,
    /// Let a Pascal program use no files
    #[arg(long, conflicts_with = "folders")]
    no_files: bool,
    /// What Pascal's `randomize` chooses [default: another for each run]
    #[arg(long, value_name = "N")]
    seed: Option<u32>,
    /// What Pascal's `paramstr` gives; in ISO Pascal, the files of the program's header
    #[arg(last = true, value_name = "ARGUMENT")]
    arguments: Vec<OsString>,
}

impl EnvironmentArgs {
    pub fn for_program(&self, file: &Path) -> Environment {
        let mut environment = Environment::default();
        if !self.no_files {
            environment.folders =
                [PathBuf::from(".")].into_iter().chain(self.folders.iter().cloned()).collect();
        }
        environment.arguments.clone_from(&self.arguments);
        (environment.seed, environment.program_name) = (self.seed, file.into());
        environment
    }
}

#[derive(Debug, Default, Args)]
pub(in crate::cli) struct SpellingArgs {
    /// Name instructions in English or in Spanish [default: en]
    #[arg(long, value_parser = one_of(&Mnemonics::ALL))]
    pub mnemonics: Option<Mnemonics>,
}

#[derive(Debug, Default, Args)]
pub(in crate::cli) struct RunArgs {
    /// `auto` interprets, and compiles what gets hot to native code
    #[arg(long, value_parser = one_of(&[Engine::Auto, Engine::Interp, Engine::Jit]), default_value_t)]
    pub engine: Engine,
    /// Show each instruction with the stack and the cells that it uses
    #[arg(long)]
    pub trace: bool,
    /// Find unassigned variables, integer overflow, dangling references and leaks, or only the checks that are listed
    #[arg(long, value_name = "CHECKS", num_args = 0.., require_equals = true, value_delimiter = ',')]
    #[arg(value_parser = one_of(&CheckChoice::ALL), ignore_case = true)]
    sanitize: Option<Vec<CheckChoice>>,
    /// End the run with an error after this long, such as 2 or 0.5, even if it is waiting
    #[arg(long, value_name = "SECONDS", value_parser = seconds, value_hint = ValueHint::Other)]
    pub time_limit: Option<Duration>,
    /// Interpret at most this many instructions, and then end the run with an error
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,
    /// Report the time of each phase, and what was compiled to native code
    #[arg(long)]
    pub stats: bool,
    #[command(flatten)]
    pub machine: MachineArgs,
    #[command(flatten)]
    pub spelling: SpellingArgs,
    #[command(flatten)]
    pub environment: EnvironmentArgs,
}

impl RunArgs {
    pub fn sanitizes(&self) -> bool {
        self.sanitize.is_some()
    }

    pub fn sanitizer_checks(&self) -> Vec<SanitizerCheck> {
        self.sanitize.as_deref().map(CheckChoice::resolve).unwrap_or_default()
    }

    pub fn options(&self, file: &Path) -> RunOptions {
        let Self { engine, time_limit, max_steps, .. } = *self;
        let (memory, locale) = (self.machine.memory(), locale::current());
        let environment = self.environment.for_program(file);
        RunOptions { engine, memory, locale, time_limit, max_steps, environment, ..RunOptions::default() }
    }
}
