//! `--time-limit` and `--max-steps`, and a system that refuses executable memory.

use std::process::Stdio;

use crate::running::{Running, output_pipe, read_all};
use crate::session::Session;
use crate::{COUNTING, Folder, assert_counts};

const SPINNING: &str = "program variables i: int { i = 0; write 1;\ndo true: { i = i + 1 } enddo }";
const EVERY_WAY_TO_RUN: [&str; 5] =
    ["--engine auto", "--engine interp", "--engine jit", "--sanitize", "--trace"];

/// Whether the last report is a time limit's error that starts so. Only a report's first line starts in column 1.
fn ends_with_time_limit(report: &str, position: &str) -> bool {
    let last = report.lines().rfind(|line| !line.starts_with(' ')).unwrap_or_default();
    last.starts_with(position) && last.contains("runtime error: time limit")
}

/// On a busy machine a short limit may pass before the program has got far enough, so longer ones are tried.
#[track_caller]
fn with_growing_limit(got_far_enough: impl FnMut(f64) -> bool) {
    assert!([0.1, 0.5, 2.5, 12.5].into_iter().any(got_far_enough));
}

#[test]
fn the_time_limit_ends_a_loop_with_its_position_and_its_output() {
    let folder = Folder::with(&[("a.guard", SPINNING)]);
    folder.run(0, "pila build a.guard");
    let commands = EVERY_WAY_TO_RUN.map(|options| format!("pila run {options} a.guard"));
    for command in commands.iter().map(String::as_str).chain(["pilavm a.pcode"]) {
        with_growing_limit(|limit| {
            let ran = folder.run(3, &format!("{command} --time-limit {limit}"));
            ran.out == "1\n" && ends_with_time_limit(&ran.err, "a.guard:2:")
        });
    }
    folder.write("b.calc", "out 1;");
    assert_eq!(folder.run(0, "pila run --time-limit 600 b.calc").wrote("1\n").err, "");
}

#[test]
fn the_time_limit_ends_a_wait_for_input() {
    let folder = Folder::with(&[("a.calc", "int x;\nin x;")]);
    folder.run(0, "mkfifo unopened");
    for options in EVERY_WAY_TO_RUN.into_iter().chain(["--input unopened"]) {
        let command = folder.shell(&format!("exec pila run --time-limit 0.2 {options} a.calc"));
        let mut running = Running::start(command, |it| it.stdin(Stdio::piped()).stderr(Stdio::piped()));
        let _open_input = running.0.stdin.take();
        assert_eq!(running.ends().code(), Some(3), "{options}");
        let report = read_all(running.0.stderr.take().unwrap());
        assert!(ends_with_time_limit(&report, "a.calc:2:"), "{options}: {report}");
    }
}

#[test]
fn the_time_limit_ends_a_wait_for_a_key() {
    let folder = Folder::with(&[("a.calc", "out 1;")]);
    let mut session = Session::start(&folder, "exec pila run --trace --time-limit 0.2 a.calc");
    assert_eq!(session.sees("time limit").ends().code(), Some(3));
}

#[test]
fn the_time_limit_ends_a_wait_for_the_reader_of_the_output() {
    let folder = Folder::with(&[("a.guard", COUNTING)]);
    with_growing_limit(|limit| {
        let (reader, writer) = output_pipe(true);
        let command = folder.shell(&format!("exec pila run --time-limit {} a.guard", 4.0 * limit));
        let mut running = Running::start(command, |it| it.stdout(writer).stderr(Stdio::piped()));
        assert_eq!(running.ends().code(), Some(3));
        assert!(ends_with_time_limit(&read_all(running.0.stderr.take().unwrap()), "a.guard:1:"));
        let output = read_all(reader);
        let was_full = output.len() > 60_000;
        if was_full {
            assert_counts(output.trim_end_matches(|last: char| last.is_ascii_digit()));
        }
        was_full
    });
}

#[test]
fn the_step_limit_is_exact_and_the_count_is_shown() {
    // Each statement is a push, a copy, a write and a pop. With the stop, there are nine instructions.
    let folder = Folder::with(&[("a.calc", "out 1;\nout 2;")]);
    folder.run(0, "pila build a.calc");
    for command in ["pila run a.calc", "pila run --sanitize a.calc", "pilavm a.pcode", "pilavm a.pcode trace"]
    {
        folder.run(0, &format!("{command} --max-steps 1000 --stats")).said("\nran 9 instructions\n");
        folder.run(0, &format!("{command} --max-steps 9")).wrote("1\n2\n");
        folder.run(3, &format!("{command} --max-steps 7")).wrote("1\n2\n");
        let ran = folder.run(3, &format!("{command} --max-steps 6 --stats"));
        ran.wrote("1\n").said("a.calc:2:1: runtime error: step limit").said("\nran 6 instructions\n");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn without_executable_memory_auto_interprets_and_jit_is_an_error() {
    use std::os::unix::process::CommandExt;

    let program =
        "program variables i: int; s: int { do i < 1000000: { s = s + i; i = i + 1 } enddo; write s }";
    let folder = Folder::with(&[("a.guard", program)]);
    let run = |options: &str| {
        let mut command = folder.shell(&format!("pila run {options} a.guard"));
        // SAFETY: the call is allowed between `fork` and `exec`.
        unsafe {
            command.pre_exec(|| {
                let (flags, unused) = (libc::PR_MDWE_REFUSE_EXEC_GAIN as libc::c_ulong, 0 as libc::c_ulong);
                match libc::prctl(libc::PR_SET_MDWE, flags, unused, unused, unused) {
                    0 => Ok(()),
                    _ => Err(std::io::Error::last_os_error()),
                }
            });
        }
        command.output().map(crate::Ran::from)
    };
    let Ok(quiet) = run("") else {
        return eprintln!("skipped: this kernel is older than PR_SET_MDWE, which came with Linux 6.3");
    };
    assert_eq!((quiet.status, quiet.wrote("499999500000\n").err.as_str()), (Some(0), ""));
    run("--stats").unwrap().wrote("499999500000\n").said("could not compile to native code: ");
    assert_eq!(
        run("--engine jit").unwrap().wrote("").said("cannot compile to native code: ").status,
        Some(2)
    );
}
