//! The trace in memory: its layout in each language, and the limits of a run.

mod examples;
mod pascal;

use std::io;
use std::time::Duration;

use super::{Reply, Tracer, Viewer, Watch};
use crate::pcode::text::Mnemonics;
use crate::runtime::Streams;
use crate::{CompileOptions, FaultKind, Locale, RunError, RunOptions, Source, compile};

const ENDLESS: &str = "program { do true: {} enddo }";

impl<F: FnMut(&str, &str) -> io::Result<Reply>> Viewer for F {
    fn show(&mut self, state: &str, instruction: &str) -> io::Result<Reply> {
        self(state, instruction)
    }
}

/// The number of steps, and the kind of fault that the run ends in.
fn trace(text: &str, options: &RunOptions, viewer: impl Viewer) -> (Option<u64>, Option<FaultKind>) {
    let program = compile(&Source::new("a.guard", text).unwrap(), &CompileOptions::default()).unwrap();
    let tracer = Tracer::new(program.module(), Some(text), Mnemonics::English, options.locale);
    let watch =
        Watch { settings: options.settings(), observer: Some(tracer.showing_to(viewer)), sanitize: true };
    match watch.run(program.module(), Streams::new(&mut io::empty(), &mut io::sink())) {
        (steps, Ok(_)) => (steps, None),
        (steps, Err(RunError::Fault(fault))) => (steps, Some(fault.kind())),
        (_, Err(error)) => panic!("{error}"),
    }
}

#[test]
fn the_titles_of_rows_line_up_in_both_languages() {
    let text = "program subprograms subprogram f(n: int) {\nn = 2\n}\n{ f(7) }";
    let english = [
        "        entered: f(n = 7)",
        "line 2: n = 2",
        "          stack: [2]   memory: n = 7",
        "         stored: n = 2 (was 7)",
    ];
    let spanish = [
        "        llamada: f(n = 7)",
        "línea 2: n = 2",
        "           pila: [2]   memoria: n = 7",
        "       guardado: n = 2 (antes 7)",
    ];
    for (locale, rows) in [(Locale::English, english), (Locale::Spanish, spanish)] {
        let mut states = String::new();
        trace(text, &RunOptions { locale, ..RunOptions::default() }, |state: &str, _: &str| {
            states += state;
            Ok(Reply::Step)
        });
        assert!(rows.iter().all(|row| states.lines().any(|line| line == *row)), "{states}");
    }
}

#[test]
fn a_trace_shows_as_many_instructions_as_its_limit_allows() {
    for limit in [0, 1, 25] {
        let mut shown = 0;
        let outcome = trace(
            ENDLESS,
            &RunOptions { max_steps: Some(limit), ..RunOptions::default() },
            |_: &str, _: &str| {
                shown += 1;
                Ok(Reply::Step)
            },
        );
        assert_eq!((shown, outcome), (limit, (Some(limit), Some(FaultKind::StepLimit))));
    }
}

#[test]
fn an_instruction_that_the_sanitizer_refuses_counts_as_a_step() {
    let options = RunOptions { max_steps: Some(9), ..RunOptions::default() };
    let outcome =
        trace("program variables n: int { write 1 + n }", &options, |_: &str, _: &str| Ok(Reply::Finish));
    assert_eq!(outcome, (Some(2), Some(FaultKind::Unassigned)));
}

#[test]
fn the_time_limit_ends_a_trace_that_runs_on_or_waits_for_a_key() {
    let limited = |limit| RunOptions { time_limit: Some(limit), ..RunOptions::default() };
    for reply in [Reply::Step, Reply::Finish] {
        let (_, fault) = trace(ENDLESS, &limited(Duration::from_millis(10)), |_: &str, _: &str| Ok(reply));
        assert_eq!(fault, Some(FaultKind::TimeLimit));
    }
    let timed_out = |_: &str, _: &str| Err(io::ErrorKind::TimedOut.into());
    assert_eq!(trace(ENDLESS, &limited(Duration::from_secs(3_600)), timed_out).1, Some(FaultKind::TimeLimit));
}
