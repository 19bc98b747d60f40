//! A caller bounds a run by time or by steps, or cancels it from another thread.

use std::io::{self, Write};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use pila::{Cancel, Engine, Fault, FaultKind, Program, RunError, RunOptions};

use crate::{Stream, fault, guarded, harness};

/// Each writes 1, reads a word, and then stays on line 2 for ever.
const ENDLESS: [&str; 3] = [
    "program variables n: int { write 1; read n;\n do true: {} enddo }",
    "program variables n: int; a: array int[9] { write 1; read n;
       do n > 0: { n = 0; do n < 9: { a[n] = n; n = n + 1 } enddo } enddo }",
    "program variables n: int subprograms subprogram f(depth: int)
       { if depth > 0: { f(depth - 1); f(depth - 1) } endif }
     { write 1; read n; f(90) }",
];

/// A way to run a program.
type Runner = Box<dyn Fn(&Program, &RunOptions, &mut dyn io::Read, &mut dyn Write) -> Result<(), RunError>>;

/// Every engine, and then the sanitizer.
fn runners() -> Vec<(RunOptions, Runner)> {
    let run = || -> Runner {
        Box::new(|program, options, input, output| program.run(options, input, output).map(drop))
    };
    let sanitize: Runner =
        Box::new(|program, options, input, output| program.sanitize(options, input, output).map(drop));
    harness::every_engine()
        .into_iter()
        .map(|options| (options, run()))
        .chain([(RunOptions::default(), sanitize)])
        .collect()
}

#[track_caller]
fn assert_stopped_in_the_endless_part(fault: &Fault, kind: FaultKind, output: &[u8]) {
    assert_eq!((fault.kind(), fault.position().unwrap().line, output), (kind, 2, &b"1\n"[..]), "{fault}");
}

#[test]
fn a_time_limit_ends_an_endless_run_with_its_position_and_output() {
    for program in ENDLESS.map(guarded) {
        for (mut options, run) in runners() {
            // On a busy machine a short limit may pass before the endless part starts.
            for milliseconds in [40, 400, 4_000, 40_000] {
                options.time_limit = Some(Duration::from_millis(milliseconds));
                let mut output = Vec::new();
                let fault = fault(run(&program, &options, &mut &b"5"[..], &mut output));
                assert_eq!(fault.kind(), FaultKind::TimeLimit, "{fault}");
                if fault.position().unwrap().line == 2 || milliseconds == 40_000 {
                    assert_stopped_in_the_endless_part(&fault, FaultKind::TimeLimit, &output);
                    break;
                }
            }
        }
    }
}

#[test]
fn another_thread_cancels_a_run() {
    for program in ENDLESS.map(guarded) {
        for (mut options, run) in runners() {
            let cancel = Cancel::new();
            options.cancel = Some(cancel.clone());
            let (has_read, wait_for_read) = mpsc::channel();
            let canceller = thread::spawn(move || {
                wait_for_read.recv().unwrap();
                // Long enough for `auto` to reach native code, mostly.
                thread::sleep(Duration::from_millis(60));
                cancel.cancel();
            });
            let mut input = Stream(|buffer: &mut [u8]| {
                has_read.send(()).unwrap();
                io::Read::read(&mut &b"5 "[..], buffer)
            });
            let mut output = Vec::new();
            let fault = fault(run(&program, &options, &mut input, &mut output));
            canceller.join().unwrap();
            assert_eq!((fault.kind(), &output[..]), (FaultKind::Cancelled, &b"1\n"[..]), "{fault}");
            assert!(fault.position().is_some());
        }
    }
}

#[test]
fn a_cancelled_token_ends_later_runs_and_no_others() {
    let (endless, brief) = (guarded(ENDLESS[0]), guarded("program { write 1 }"));
    let cancelled = Cancel::new();
    cancelled.cancel();
    for (mut options, run) in runners() {
        options.cancel = Some(cancelled.clone());
        assert_eq!(
            fault(run(&endless, &options, &mut &b"5"[..], &mut io::sink())).kind(),
            FaultKind::Cancelled
        );
        options.cancel = Some(Cancel::new());
        options.time_limit = Some(Duration::from_secs(3_600));
        let mut output = Vec::new();
        run(&brief, &options, &mut io::empty(), &mut output).unwrap();
        assert_eq!(output, b"1\n");
    }
}

#[test]
fn a_step_limit_is_exact_and_the_same_for_all_that_count() {
    // push, push, add, write, push, write, stop
    let program = guarded("program { write 1 + 2;\n write 4 }");
    for (mut options, run) in runners() {
        let mut outcome = |max_steps| {
            options.max_steps = Some(max_steps);
            let mut output = Vec::new();
            (run(&program, &options, &mut io::empty(), &mut output), output, options.engine)
        };
        let (enough, output, engine) = outcome(7);
        if engine == Engine::Jit {
            assert!(matches!(enough, Err(RunError::StepLimitOnJit)), "{enough:?}");
            continue;
        }
        assert!(enough.is_ok() && output == b"3\n4\n", "{enough:?}");
        let (too_few, output, _) = outcome(5);
        let fault = fault(too_few);
        assert_eq!(
            (fault.kind(), fault.position().unwrap().line, &output[..]),
            (FaultKind::StepLimit, 2, &b"3\n"[..])
        );
    }
    let mut options = RunOptions::default();
    options.max_steps = Some(100);
    assert_eq!(program.run(&options, io::empty(), io::sink()).unwrap().steps(), Some(7));
}
