//! Pila inside another program: several threads, streams that misbehave, and object files that are rebuilt.
//! The modules in `embedding/` test the rest of the public API.

mod embedding {
    mod bounds;
    mod stepping;
    mod tools;
}
mod harness;

use std::io::{self, ErrorKind, Read, Write};
use std::sync::Barrier;
use std::{fs, panic, thread};

use pila::{Fault, FaultKind, Program, RunError};

const ECHO: &str = "program variables n: int { do true: { read n; write n } enddo }";
const ENDLESS_OUTPUT: &str = "program variables n: int { do true: { write n; n = n + 1 } enddo }";

fn guarded(text: &str) -> Program {
    harness::compile("embedded.guard", text).unwrap()
}

#[track_caller]
fn fault<T: std::fmt::Debug>(outcome: Result<T, RunError>) -> Fault {
    match outcome {
        Err(RunError::Fault(fault)) => fault,
        other => panic!("{other:?}"),
    }
}

/// A stream whose every call is answered by a closure.
struct Stream<F>(F);

impl<F: FnMut(&mut [u8]) -> io::Result<usize>> Read for Stream<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0(buffer)
    }
}

impl<F: FnMut(&[u8]) -> io::Result<usize>> Write for Stream<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn threads_share_a_program_and_nothing_else() {
    // Keeps multiples of its input in a global, in frames and on the heap, and fails at the end if the input is odd.
    let program = guarded(
        "program variables step: int; i: int; sum: int; p: pointer int
         subprograms subprogram add(depth: int) variables mine: int
           { mine = step; if depth > 0: { add(depth - 1) } endif; new p; p-> = mine; sum = sum + p->; delete p }
         { read step; do i < 10000: { add(2); i = i + 1 } enddo; write sum; write 1 / (1 - step % 2) }",
    );
    const THREADS: usize = 6;
    let start = Barrier::new(THREADS);
    thread::scope(|scope| {
        for step in 1..=THREADS {
            let (program, start) = (&program, &start);
            scope.spawn(move || {
                start.wait();
                for options in harness::every_engine().iter().cycle().skip(step).take(6) {
                    let (output, error) = harness::run(program, options, step.to_string().as_bytes());
                    let odd = step % 2 == 1;
                    assert_eq!(output, format!("{}\n{}", 30_000 * step, if odd { "" } else { "1\n" }));
                    assert_eq!(error.is_some(), odd);
                }
            });
        }
    });
}

#[test]
fn a_run_may_start_inside_another() {
    let (outer, inner) =
        (guarded("program variables n: int { read n; write n + 1 }"), guarded("program { write 6 }"));
    for options in harness::every_engine() {
        let input = Stream(|buffer: &mut [u8]| harness::run(&inner, &options, b"").0.as_bytes().read(buffer));
        let mut output = Vec::new();
        outer.run(&options, input.take(2), &mut output).unwrap();
        assert_eq!(output, b"7\n");
    }
}

#[test]
fn a_failing_writer_stops_the_run() {
    for text in ["program { write 1 }", ENDLESS_OUTPUT] {
        for options in harness::every_engine() {
            for kind in [ErrorKind::StorageFull, ErrorKind::BrokenPipe] {
                let outcome = guarded(text).run(&options, io::empty(), Stream(|_: &[u8]| Err(kind.into())));
                assert!(
                    matches!(&outcome, Err(RunError::Output(error)) if error.kind() == kind),
                    "{outcome:?}"
                );
            }
        }
    }
}

#[test]
fn a_writer_that_fills_up_keeps_what_fitted() {
    let expected: String = (0..100_000).map(|n| format!("{n}\n")).collect();
    for options in harness::every_engine() {
        let mut room = vec![0; expected.len()];
        let outcome = guarded(ENDLESS_OUTPUT).run(&options, io::empty(), room.as_mut_slice());
        assert!(matches!(outcome, Err(RunError::Output(_))), "{outcome:?}");
        assert!(room == expected.as_bytes());
    }
}

#[test]
fn a_failing_reader_stops_the_run_after_the_output_so_far() {
    let words = "12\n".repeat(5000);
    for options in harness::every_engine() {
        let input = words.as_bytes().chain(Stream(|_: &mut [u8]| Err(ErrorKind::TimedOut.into())));
        let mut output = Vec::new();
        let outcome = guarded(ECHO).run(&options, input, &mut output);
        assert!(
            matches!(&outcome, Err(RunError::Input(error)) if error.kind() == ErrorKind::TimedOut),
            "{outcome:?}"
        );
        assert!(output == words.as_bytes());
    }
}

#[test]
fn streams_may_move_one_byte_at_a_time_and_be_interrupted() {
    let text = "\u{feff}-12\u{a0}345\r\n6";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let every_other_call = || {
        let mut interrupted = false;
        move || {
            interrupted = !interrupted;
            if interrupted { Err(io::Error::from(ErrorKind::Interrupted)) } else { Ok(()) }
        }
    };
    for options in harness::every_engine() {
        for mut bytes in [text.as_bytes(), &utf16] {
            let (mut may_read, mut may_write, mut written) =
                (every_other_call(), every_other_call(), Vec::new());
            let input = Stream(|buffer: &mut [u8]| may_read().and_then(|()| bytes.read(&mut buffer[..1])));
            let output = Stream(|bytes: &[u8]| may_write().and_then(|()| written.write(&bytes[..1])));
            let outcome = guarded(ECHO).run(&options, input, output);
            assert!(
                matches!(&outcome, Err(RunError::Fault(fault)) if fault.kind() == FaultKind::EndOfInput),
                "{outcome:?}"
            );
            assert_eq!(written, b"-12\n345\n6\n");
        }
    }
}

#[test]
fn a_panic_in_a_stream_reaches_the_caller() {
    for options in harness::every_engine() {
        let output =
            Stream(|_: &[u8]| -> io::Result<usize> { panic::resume_unwind(Box::new("from the writer")) });
        let run = panic::AssertUnwindSafe(|| guarded(ENDLESS_OUTPUT).run(&options, io::empty(), output));
        assert_eq!(panic::catch_unwind(run).unwrap_err().downcast_ref(), Some(&"from the writer"));
    }
}

#[test]
fn rebuilding_an_object_file_does_not_disturb_its_run() {
    const STATEMENTS: usize = 200_000;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("large.pcode");
    let text = format!("int n; in n; {} out n;", "n = n + 1000;".repeat(STATEMENTS));
    harness::compile("large.calc", text).unwrap().save(&path).unwrap();
    assert!(fs::metadata(&path).unwrap().len() > 1 << 20, "only a large file is mapped");

    // The file is replaced by a far shorter one while the run waits for its input.
    let mut word = &b"5"[..];
    let input = Stream(|buffer: &mut [u8]| {
        guarded("program { write 7 }").save(&path).unwrap();
        word.read(buffer)
    });
    let [options, ..] = harness::every_engine();
    let mut output = Vec::new();
    Program::load(&path).unwrap().run(&options, input, &mut output).unwrap();
    assert_eq!(output, format!("{}\n", 5 + 1000 * STATEMENTS).as_bytes());
    assert_eq!(harness::run(&Program::load(&path).unwrap(), &options, b"").0, "7\n");
}
