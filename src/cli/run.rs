//! `pila run` and `pilavm`.

use std::io::{self, IsTerminal};
use std::mem::ManuallyDrop;
use std::path::Path;
use std::time::{Duration, Instant};

use super::args::RunArgs;
use super::file::{self, Accept, Loaded, Opened};
use super::{Failure, Outcome, console, process, watch};
use crate::bytes::Bytes;
use crate::runtime::{Streams, Wanted};
use crate::{Engine, Fault, Program, RunError, RunOptions, machine};

pub(super) fn run(path: &Path, accept: Accept<'_>, args: &RunArgs) -> Outcome {
    let watched = args.trace || args.sanitize;
    if watched && args.engine == Engine::Jit {
        let option = if args.sanitize { "`--sanitize`" } else { "the trace" };
        return Err(Failure::usage(format_args!(
            "{option} runs on the interpreter, so not with `--engine jit`"
        )));
    }
    let mut input = file::program_input(&args.machine)?;

    let start = Instant::now();
    let opened = Opened::new(path)?;
    let read_time = start.elapsed();
    // Names and positions cost time and memory that only an error repays. A file that is mapped is large,
    // and can be read again if one comes.
    let strip = !watched && matches!(opened.bytes, Bytes::Mapped(_));
    // The process ends with the run, which frees the program sooner than dropping it would.
    let mut loaded = ManuallyDrop::new(opened.load(accept, strip)?);
    let load_time = start.elapsed() - read_time;
    let compiled = loaded.compiled;
    let mut phases = vec![("read", read_time), (if compiled { "compile" } else { "verify" }, load_time)];

    process::note_program_start();
    let mut output = io::stdout().lock();
    let ask = |wanted: Wanted| console::tell(format_args!("(waiting for {wanted})"));
    let typed = input.is_terminal();
    let mut streams = Streams::new(&mut input, &mut output);
    streams.unbuffered = args.trace || io::stdout().is_terminal();
    streams.before_waiting = typed.then_some(&ask);

    let (mut outcome, native) = if watched {
        loaded.find_source(path);
        let start = Instant::now();
        let outcome = watch::run(&loaded, args, streams);
        phases.push(("run", start.elapsed()));
        (outcome, None)
    } else {
        loaded.source = None;
        let options =
            RunOptions { engine: args.engine, memory: args.machine.memory(), ..RunOptions::default() };
        let (stats, outcome) = machine::run(loaded.program.module(), &options, streams);
        phases.extend([("jit", stats.compile_time()), ("run", stats.run_time())]);
        (outcome, Some(stats))
    };
    phases.push(("total", start.elapsed()));

    if let Err(RunError::Fault(fault)) = &mut outcome {
        if compiled && strip {
            locate(fault, &loaded.program, path, accept);
        }
        if compiled || fault.position().is_none() {
            fault.set_file(&loaded.name);
        }
    }
    let outcome = outcome.map_err(|error| Failure::silent(Failure::from(error).report()));
    if args.stats {
        phases.into_iter().for_each(|(phase, time)| tell_time(phase, time));
        native.inspect(|stats| console::tell(stats));
    }
    outcome
}

/// Gives a fault its positions by compiling the file again, unless the file has become another program.
fn locate(fault: &mut Fault, ran: &Program, path: &Path, accept: Accept<'_>) {
    if let Ok(Loaded { program, .. }) = Opened::new(path).and_then(|opened| opened.load(accept, false))
        && *program.module().code == *ran.module().code
    {
        fault.locate(ManuallyDrop::new(program).module());
    }
}

fn tell_time(phase: &str, time: Duration) {
    console::tell(format_args!("{phase:<8}{:>10.3} ms", time.as_secs_f64() * 1e3));
}
