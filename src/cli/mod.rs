//! The three programs: arguments, files, terminals and exit statuses. Only this module prints or exits.

mod args;
mod build;
mod console;
mod debugger;
mod diff;
mod exit;
mod file;
mod help;
mod host;
mod locale;
mod run;
mod show;
mod system;
mod watch;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use clap::CommandFactory;

use crate::Locale;
use crate::generate::Recipe;
use crate::messages::command::Message;
use crate::pcode::text::Mnemonics;
use args::{Arguments, Command, ErrorFormat, GenArgs, Mode, Pila, Pilac, Pilavm};
use exit::{EarlyExit, Outcome, Status};
use file::Accept;
pub use system::process::Allocator;
use system::{Descriptor, process};

/// A program. It takes its name and arguments, and gives its exit status.
pub type Main = fn(&[OsString]) -> u8;

/// The `pila` program, on the process's arguments.
pub fn pila() -> ExitCode {
    on_own_arguments(pila_main)
}

/// The `pilac` program, on the process's arguments.
pub fn pilac() -> ExitCode {
    on_own_arguments(pilac_main)
}

/// The `pilavm` program, on the process's arguments.
pub fn pilavm() -> ExitCode {
    on_own_arguments(pilavm_main)
}

fn on_own_arguments(program: Main) -> ExitCode {
    program(&std::env::args_os().collect::<Vec<_>>()).into()
}

/// The `pila` program.
pub fn pila_main(arguments: &[OsString]) -> u8 {
    main(|| {
        if diff::is_worker(arguments.get(1..).unwrap_or_default()) {
            return diff::work();
        }
        let Pila { command, messages } = parse(&args::with_implied_command(arguments))?;
        let destination = destination_of_messages(&command);
        locale::choose(locale::Preference { flag: messages.language, spoken: None, destination })?;
        dispatch(command)
    })
}

/// The `pilac` program.
pub fn pilac_main(arguments: &[OsString]) -> u8 {
    main(|| {
        let Pilac { file, object, build, messages } = parse(arguments)?;
        locale::choose(locale::Preference {
            flag: messages.language,
            spoken: None,
            destination: Descriptor::STDERR,
        })?;
        build::build(&file, Some(object), &build)
    })
}

/// The `pilavm` program.
pub fn pilavm_main(arguments: &[OsString]) -> u8 {
    main(|| {
        let Pilavm { object, mode, mut run, messages } = parse(arguments)?;
        let spoken = if mode == Mode::Traza { Some(Locale::Spanish) } else { None };
        locale::choose(locale::Preference {
            flag: messages.language,
            spoken,
            destination: Descriptor::STDERR,
        })?;
        if spoken == Some(locale::current()) && Descriptor::STDERR.is_terminal() {
            run.spelling.mnemonics.get_or_insert(Mnemonics::Spanish);
        }
        run.trace |= mode != Mode::Normal;
        run::run(&object, Accept::Object, &run)
    })
}

fn main(program: impl FnOnce() -> Outcome) -> u8 {
    process::prepare();
    program().map_or_else(EarlyExit::report, |()| Status::Success).code()
}

/// Help and the version end the command early too, with a status of success.
fn parse<Args: Arguments>(arguments: &[OsString]) -> Outcome<Args> {
    if let Some(args) = arguments.get(1..).and_then(Args::without_options) {
        return Ok(args);
    }
    let answer = match Args::try_parse_from(arguments) {
        Ok(args) => return Ok(args),
        Err(answer) => answer,
    };
    // clap's own printing fails on a non-blocking stream.
    let stream = if answer.use_stderr() { Descriptor::STDERR } else { Descriptor::STDOUT };
    let text = answer.render();
    let text = if console::takes_colour(stream) { text.ansi().to_string() } else { text.to_string() };
    if answer.use_stderr() {
        console::tell(text.trim_end());
        return Err(EarlyExit::silent(Status::Usage));
    }
    console::print(|out| out.write_all(text.as_bytes()))?;
    Err(EarlyExit::silent(Status::Success))
}

fn destination_of_messages(command: &Command) -> Descriptor<'static> {
    match command {
        Command::Check { format: ErrorFormat::Json, .. } | Command::Diff(_) => Descriptor::STDOUT,
        Command::Debug(_) => debugger::screen().unwrap_or(Descriptor::STDERR),
        _ => Descriptor::STDERR,
    }
}

fn dispatch(command: Command) -> Outcome {
    match command {
        Command::Run { file, mut source, run } => {
            source.sanitize = run.sanitizes();
            run::run(&file, Accept::Either(&source), &run)
        }
        Command::Build { file, output, build } => build::build(&file, output, &build),
        Command::Check { files, format, source } => build::check(&files, format, &source),
        Command::Debug(args) => debugger::debug(&args),
        Command::Explain { code } => help::explain(&code),
        Command::Lsp { source, .. } => help::serve_editor(&source),
        Command::Dap => debugger::serve_editor(),
        Command::Show(args) => show::show(&args),
        Command::Asm(args) => build::assemble(&args),
        Command::Gen(args) => generate(&args),
        Command::Diff(args) => diff::diff(&args),
        Command::Completions { shell } => {
            // The generator panics if its writer fails, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Pila::command(), "pila", &mut script);
            console::print(|out| out.write_all(&script))
        }
    }
}

fn generate(&GenArgs { lang: language, seed, statements, ending }: &GenArgs) -> Outcome {
    let recipe = Recipe::new(language, seed, statements, ending)
        .map_err(|_| EarlyExit::usage(Message::ImpossibleEnding { language, ending: &ending.to_string() }))?;
    console::print(|out| recipe.write(out))
}
