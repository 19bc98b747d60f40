//! `pila diff`, and the worker processes that it starts.

use std::io::{self, Write};
use std::path::Path;
use std::process::Command;
use std::{env, ffi};

use indicatif::{ProgressBar, ProgressStyle};

use super::args::DiffArgs;
use super::file::{Accept, Opened};
use super::{EarlyExit, Outcome, Status, console, locale};
use crate::bytes::Bytes;
use crate::diff::{self, Conclusion, Disagreement, EngineComparison, Origin, Setting, Subject};
use crate::messages::command::Message;

/// The only argument of a worker. It is no subcommand, since those show in completions.
const WORKER_ARGUMENT: &str = "--diff-worker";
/// Names the workers' executable where the system cannot start this one, as under an emulator.
const WORKER_VARIABLE: &str = "PILA_DIFF_WORKER";

pub(super) fn diff(args: &DiffArgs) -> Outcome {
    if !cfg!(feature = "jit") {
        return Err(EarlyExit::usage(Message::NoNativeCode));
    }
    let chosen = env::var_os(WORKER_VARIABLE).map(|path| Ok(path.into()));
    let executable = chosen.unwrap_or_else(env::current_exe).map_err(cannot_start_worker)?;
    let worker_command = move || {
        let mut command = Command::new(&executable);
        command.arg(WORKER_ARGUMENT);
        command
    };
    let limit = args.time_limit.unwrap_or(EngineComparison::DEFAULT_TIME_LIMIT);
    let comparison = EngineComparison::new(worker_command, limit);

    let programs = args.random.unwrap_or(args.files.len() as u64);
    let style = ProgressStyle::with_template(&Message::ProgressTemplate.text(locale::current()));
    // The bar draws on standard error, and only if that is a terminal.
    let progress = ProgressBar::new(programs).with_style(style.expect("the template is valid"));
    let conclusion = match args.random {
        Some(count) => comparison
            .of_random(args.source.options(false).language, args.seed, count, || progress.inc(1))
            .map_err(cannot_start_worker),
        None => compare_files(args, &comparison, &progress),
    };
    progress.finish_and_clear();
    match conclusion? {
        Conclusion::Agreement { out_of_time } => {
            console::print(|out| {
                writeln!(out, "{}", Message::EnginesAgree { programs }.text(locale::current()))
            })?;
            if out_of_time > 0 {
                console::tell(
                    Message::ProgramsOutOfTime { programs: out_of_time, limit }.text(locale::current()),
                );
            }
            Ok(())
        }
        Conclusion::Disagreement(disagreement) => Err(save(&disagreement)),
    }
}

fn compare_files(
    args: &DiffArgs,
    comparison: &EngineComparison,
    progress: &ProgressBar,
) -> Outcome<Conclusion> {
    // Every engine needs the whole input, so waiting on standard input has to be asked for.
    let input = match &args.machine.input {
        Some(path) => Opened::new(path)?.bytes,
        None => Bytes::Owned(Vec::new()),
    };
    let options = args.source.options(false);
    let mut all_out_of_time = 0;
    for path in progress.wrap_iter(args.files.iter()) {
        let loaded = Opened::new(path)?.load(Accept::Either(&args.source), false)?;
        let origin = loaded.source.as_ref().map(|source| Origin::of(source, &options));
        let (name, program, memory) = (&loaded.name, &loaded.program, args.machine.memory());
        let subject = Subject { name, program, source: origin.as_ref(), input: &input, memory };
        match comparison.of_program(subject).map_err(cannot_start_worker)? {
            Conclusion::Agreement { out_of_time } => all_out_of_time += out_of_time,
            disagreement @ Conclusion::Disagreement(_) => return Ok(disagreement),
        }
    }
    Ok(Conclusion::Agreement { out_of_time: all_out_of_time })
}

fn save(disagreement: &Disagreement) -> EarlyExit {
    let locale = locale::current();
    let advice = match disagreement.save(Path::new("")) {
        Ok(command) => Message::RepeatWith { command: &command }.text(locale),
        Err(cause) => Message::CannotSaveDisagreement(&cause).text(locale),
    };
    EarlyExit::new(Status::Disagreement, format_args!("{}\n{advice}", disagreement.report(locale)))
}

fn cannot_start_worker(cause: io::Error) -> EarlyExit {
    EarlyExit::usage(Message::CannotStartWorker(&cause))
}

/// Whether these arguments, without the program's name, are those that `diff` gives a worker.
pub(super) fn is_worker(arguments: &[ffi::OsString]) -> bool {
    arguments == [WORKER_ARGUMENT]
}

pub(super) fn work() -> Outcome {
    diff::serve(|name| Setting::named(name).map(Setting::into_oracle)).map_err(cannot_start_worker)
}
