//! What a program wrote survives the signals that end it.

use std::fs::File;
use std::io::Read;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, Stdio};

use libc::{SIGHUP, SIGINT, SIGTERM};

use crate::running::{Running, output_pipe, read_all, statistics, wait_until};
use crate::{COUNTING, Folder, assert_counts};

/// Writes 1, which its read flushes, and then 2, which nothing does.
const SPINNING: &str = "program variables i: int { write 1; read i; write 2; do true: { i = i + 1 } enddo }";

/// The command of a script, even if the tests themselves run under `nohup` or in the background.
fn with_default_signals(folder: &Folder, script: &str) -> Command {
    let mut command = folder.shell(script);
    // SAFETY: the call is allowed between `fork` and `exec`.
    unsafe {
        command.pre_exec(|| {
            for signal in [SIGHUP, SIGINT, SIGTERM] {
                libc::signal(signal, libc::SIG_DFL);
            }
            Ok(())
        });
    }
    command
}

fn start_spinning(folder: &Folder, script: &str) -> Running {
    folder.write("a.guard", SPINNING);
    let out = File::create(folder.path("out")).unwrap();
    let mut running =
        Running::start(with_default_signals(folder, script), |it| it.stdin(Stdio::piped()).stdout(out));
    wait_until("it starts", || folder.read("out").starts_with(b"1\n"));
    running.is_given("0\n").computes();
    running
}

#[test]
fn output_survives_on_every_engine_and_the_signal_still_ends_the_process() {
    let folder = Folder::with(&[]);
    for (options, signal) in [
        ("--engine auto", SIGINT),
        ("--engine auto", SIGTERM),
        ("--engine interp", SIGHUP),
        ("--engine jit", SIGTERM),
        ("--sanitize", SIGINT),
        ("--time-limit 600", SIGHUP),
    ] {
        let mut running = start_spinning(&folder, &format!("exec pila run {options} a.guard"));
        // `timeout` sends its signal twice.
        assert_eq!(running.gets(signal).gets(signal).ends().signal(), Some(signal), "{options}");
        assert_eq!(folder.read("out"), b"1\n2\n", "{options}");
    }
}

#[test]
fn a_trace_survives_in_whole_lines() {
    let folder = Folder::with(&[]);
    // Now and then the process is stopped just when its buffer is empty.
    assert!((0..10).any(|_| {
        let mut running = start_spinning(&folder, "exec pila run --trace a.guard 2> trace");
        running.gets(libc::SIGSTOP);
        wait_until("it stops", || statistics(running.0.id())[0] == "T");
        let written_before = folder.read("trace").len();
        assert_eq!(running.gets(SIGTERM).gets(libc::SIGCONT).ends().signal(), Some(SIGTERM));
        assert_eq!(folder.read("out"), b"1\n2\n");
        let trace = folder.read("trace");
        assert!(trace.ends_with(b"\n"));
        trace.len() > written_before
    }));
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let folder = Folder::with(&[]);
    let mut running = start_spinning(&folder, "trap '' HUP INT; exec pila run a.guard");
    assert_eq!(running.gets(SIGHUP).gets(SIGINT).computes().gets(SIGTERM).ends().signal(), Some(SIGTERM));
    assert_eq!(folder.read("out"), b"1\n2\n");
}

#[test]
fn a_signal_within_a_write_neither_loses_nor_repeats_a_line() {
    let folder = Folder::with(&[("a.guard", COUNTING)]);
    for is_blocking in [true, false] {
        let (mut reader, writer) = output_pipe(is_blocking);
        let command = with_default_signals(&folder, "exec pila run a.guard");
        let mut running = Running::start(command, |it| it.stdout(writer));
        // Once a little is taken, the blocked write is partly done.
        let mut start = vec![0; 10_000];
        reader.read_exact(&mut start).unwrap();
        running.blocks().gets(SIGTERM);
        let output = read_all(start.chain(reader));
        assert_eq!(running.ends().signal(), Some(SIGTERM));
        assert_counts(&output);
    }
}

#[test]
fn a_reader_that_is_stuck_does_not_keep_the_process() {
    let folder = Folder::with(&[("a.guard", COUNTING)]);
    let (mut reader, writer) = output_pipe(true);
    let mut running =
        Running::start(with_default_signals(&folder, "exec pila run a.guard"), |it| it.stdout(writer));
    reader.read_exact(&mut [0]).unwrap();
    assert_eq!(running.blocks().gets(SIGINT).ends().signal(), Some(SIGINT));
}
