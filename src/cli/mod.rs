//! The three programs: arguments, files, terminals and exit statuses. Only this module prints or exits.

mod args;
mod build;
mod console;
mod debugger;
mod failure;
mod file;
mod process;
mod random;
mod run;
mod show;
mod terminal;
mod watch;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Command, Mode, Pila, Pilac, Pilavm};
use failure::{Failure, Outcome, Status};
use file::Accept;
pub use process::Allocator;

/// The `pila` program.
pub fn pila() -> ExitCode {
    main(|Pila { command }| match command {
        Command::Run { file, source, run } => run::run(&file, Accept::Either(&source), &run),
        Command::Build { file, output, build } => build::build(&file, output, &build),
        Command::Check { files, format, source } => build::check(&files, format, &source),
        Command::Debug(args) => debugger::debug(&args),
        Command::Show(args) => show::show(&args),
        Command::Asm(args) => build::assemble(&args),
        Command::Gen(args) => random::generate(&args),
        Command::Diff(args) => random::diff(&args),
        Command::Completions { shell } => {
            // The generator panics if its writer fails, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Pila::command(), "pila", &mut script);
            console::print(|out| out.write_all(&script))
        }
    })
}

/// The `pilac` program.
pub fn pilac() -> ExitCode {
    main(|Pilac { file, object, build }| build::build(&file, Some(object), &build))
}

/// The `pilavm` program.
pub fn pilavm() -> ExitCode {
    main(|Pilavm { object, mode, mut run }| {
        run.trace |= mode != Mode::Normal;
        run::run(&object, Accept::Object, &run)
    })
}

fn main<Args: Parser>(command: impl FnOnce(Args) -> Outcome) -> ExitCode {
    process::prepare();
    let outcome = match Args::try_parse() {
        Ok(args) => command(args),
        Err(answer) => {
            let printed = answer.print().and_then(|()| std::io::stdout().flush());
            if answer.use_stderr() {
                Err(Failure::silent(Status::Usage))
            } else {
                printed.map_err(Failure::output)
            }
        }
    };
    ExitCode::from(outcome.map_or_else(Failure::report, |()| Status::Success) as u8)
}
