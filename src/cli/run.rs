//! `pila run` and `pilavm`.

use std::mem::ManuallyDrop;
use std::path::Path;
use std::time::{Duration, Instant};

use super::args::RunArgs;
use super::file::{self, Accept, Loaded, Opened};
use super::host::ProcessHost;
use super::system::{Descriptor, Spool, alarm, process};
use super::{EarlyExit, Outcome, Status, console, locale, watch};
use crate::messages::command::{Message, Phase};
use crate::messages::run::StatsLine;
use crate::runtime::{Streams, Wanted};
use crate::{Engine, Fault, RunError, compile, machine};

/// A source of this size is compiled without names and positions, which only an error would repay.
const LEAST_STRIPPED: usize = 256 << 10;

pub(super) fn run(path: &Path, accept: Accept<'_>, args: &RunArgs) -> Outcome {
    check_engine(args)?;
    let is_watched = args.trace || args.sanitizes();
    let input = file::program_input(&args.machine, args.time_limit)?;

    let start = Instant::now();
    let opened = Opened::new(path)?;
    let read_time = start.elapsed();
    let strip = !is_watched && opened.bytes.len() >= LEAST_STRIPPED;
    // The process ends with the run, which frees the program sooner than dropping it would.
    let mut loaded = ManuallyDrop::new(opened.load(accept, strip)?);
    let load_phase = if loaded.compiled { Phase::Compile } else { Phase::Verify };
    let mut phases = vec![(Phase::Read, read_time), (load_phase, start.elapsed() - read_time)];
    if is_watched {
        loaded.find_source(path);
    }

    process::note_program_start();
    if let Some(limit) = args.time_limit {
        alarm::set(limit);
    }
    let mut input = Descriptor::of(&input);
    let host = ProcessHost::new(input, args.trace);
    let ask = |wanted: Option<Wanted>| {
        host.prepare_to_read_line();
        if let Some(wanted) = wanted {
            console::tell(Message::WaitingFor(wanted.into()).text(locale::current()));
        }
    };
    let mut streams = Streams::with_line_sink(&mut input, Spool::for_output());
    streams.unbuffered = args.trace || host.output_is_shown;
    streams.host = &host;
    if host.input_is_typed {
        streams.before_waiting = Some(&ask);
    }

    let (outcome, summary) = if is_watched {
        let start = Instant::now();
        let (steps, outcome) = watch::run(&loaded, args, streams);
        phases.push((Phase::Run, start.elapsed()));
        (outcome, steps.map(|steps| StatsLine::Steps(steps).text(locale::current())))
    } else {
        let (stats, outcome) = machine::run(loaded.program.module(), &args.options(path), streams);
        phases.extend([(Phase::Jit, stats.compile_time()), (Phase::Run, stats.run_time())]);
        (outcome, if args.stats { Some(stats.to_string()) } else { None })
    };
    phases.push((Phase::Total, start.elapsed()));
    let (status, has_unfinished_line) =
        (host.exit_status(), host.output_is_shown && Spool::has_unfinished_line());
    drop(host);
    if has_unfinished_line && (outcome.is_err() || args.stats) && Descriptor::STDERR.is_terminal() {
        console::tell("");
    }

    let outcome = outcome.map_err(|error| {
        let exit = match error {
            RunError::Fault(mut fault) => {
                if strip {
                    locate(&mut fault, &mut loaded, accept);
                }
                if loaded.compiled || fault.position().is_none() {
                    fault.set_file(&loaded.name);
                }
                EarlyExit::fault(&fault, loaded.drawn_place(path, &fault))
            }
            other => other.into(),
        };
        EarlyExit::silent(exit.report())
    });
    if args.stats {
        tell_times(&phases);
        if let Some(summary) = summary {
            console::tell(summary);
        }
    }
    outcome?;
    if status == 0 { Ok(()) } else { Err(EarlyExit::silent(Status::Halted(status))) }
}

fn check_engine(args: &RunArgs) -> Outcome {
    if args.engine != Engine::Jit {
        Ok(())
    } else if args.sanitizes() {
        Err(EarlyExit::usage(Message::SanitizerNeedsInterpreter))
    } else if args.trace {
        Err(EarlyExit::usage(Message::TraceNeedsInterpreter))
    } else if args.max_steps.is_some() {
        Err(EarlyExit::usage(Message::StepLimitNeedsInterpreter))
    } else {
        Ok(())
    }
}

/// Gives a fault its names and positions, by compiling the text that was kept once more.
fn locate(fault: &mut Fault, loaded: &mut Loaded, accept: Accept<'_>) {
    if let (Some(source), Accept::Either(args)) = (&loaded.source, accept)
        && let Ok(program) = compile(source, &args.options(false))
    {
        fault.locate(program.module());
        loaded.program = program;
    }
}

fn tell_times(phases: &[(Phase, Duration)]) {
    let name = |phase: Phase| phase.text(locale::current());
    let width = phases.iter().map(|&(phase, _)| name(phase).chars().count()).fold(8, usize::max);
    for &(phase, time) in phases {
        console::tell(format_args!("{:<width$}{:>10.3} ms", name(phase), time.as_secs_f64() * 1e3));
    }
}
