//! Pipes that close or do not block, disks that fill and memory that runs out.

use std::io::{self, Write};
use std::process::Stdio;

use crate::running::{Running, make_non_blocking, output_pipe, read_all};
use crate::{ENDLESS, Folder};

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let folder = Folder::with(&[("endless.guard", ENDLESS), ("long.calc", &"out 1;\n".repeat(20_000))]);
    for command in [
        "run endless.guard",
        "run --engine jit endless.guard",
        "run --trace endless.guard 2>&1 >/dev/null",
        "show pcode long.calc",
        "show tokens long.calc",
        "gen --statements 100000000",
    ] {
        assert_eq!(folder.run(0, &format!("pila {command} | head -n 1")).err, "");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_status_2() {
    let folder = Folder::with(&[("a.calc", "out 1;"), ("wrong.calc", "out x;")]);
    for command in [
        "run a.calc",
        "run --sanitize a.calc",
        "build a.calc -o -",
        "build a.calc -o /dev/full",
        "check --format json wrong.calc",
        "show tree a.calc",
        "show pcode a.calc",
        "show clif a.calc",
        "gen",
        "diff a.calc",
        "completions zsh",
        "--help",
    ] {
        folder.run(2, &format!("pila {command} > /dev/full")).said("cannot write");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_unusable_standard_error_changes_no_status() {
    let folder = Folder::with(&[("a.calc", "out 1 / 0;"), ("wrong.calc", "out x;")]);
    for redirection in ["2>/dev/full", "2>&-"] {
        for (status, command) in [(1, "check wrong.calc"), (2, "fly"), (3, "run --stats a.calc")] {
            folder.run(status, &format!("pila {command} {redirection}"));
        }
    }
}

#[test]
fn a_limit_on_file_size_leaves_no_half_written_file() {
    let folder = Folder::with(&[("a.calc", &"out 1;\n".repeat(2000))]);
    folder.run(2, "ulimit -f 1; pila build a.calc").said("cannot write a.pcode");
    folder.run(0, "ls -A").wrote("a.calc\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_limit_on_memory_gives_a_message_and_no_abort() {
    let folder = Folder::with(&[("a.calc", "out 1;")]);
    folder.run(0, "ulimit -v 4000000; pila run a.calc").wrote("1\n");
    folder.run(2, "ulimit -v 200000; pila check /dev/zero").said("out of memory");
}

#[cfg(target_os = "linux")]
#[test]
fn every_command_waits_for_a_non_blocking_output() {
    let folder = Folder::with(&[("a.calc", "out 1; out 1 / 0;"), ("wrong.calc", "out x;")]);
    for command in [
        "run a.calc",
        "run --trace a.calc",
        "build a.calc -o -",
        "build a.calc -o /dev/fd/1",
        "check wrong.calc",
        "check --format json wrong.calc",
        "show pcode a.calc",
        "gen",
        "diff --random 0",
        "completions zsh",
        "--help",
        "fly",
    ] {
        let script = format!("exec pila {command} 2>&1");
        let expected = folder.shell(&script).output().unwrap();
        let (reader, mut writer) = output_pipe(false);
        let filling = (0..).take_while(|_| writer.write(&[b' '; 512]).is_ok()).count() * 512;
        let mut running = Running::start(folder.shell(&script), |it| it.stdout(writer));
        running.blocks();
        assert_eq!(read_all(reader)[filling..], String::from_utf8_lossy(&expected.stdout), "{command}");
        assert_eq!(running.ends(), expected.status, "{command}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn every_command_waits_for_a_non_blocking_input() {
    let folder = Folder::with(&[("a.calc", "int x; out (in x) + 1;")]);
    for (command, input, output) in [
        ("run a.calc", "41", "42\n"),
        ("run --sanitize --time-limit 600 a.calc", "41", "42\n"),
        ("run -", "out 42;", "42\n"),
        ("check -", "out 42;", ""),
        ("diff a.calc --input -", "41", "the engines agree on 1 program\n"),
    ] {
        let (reader, mut writer) = io::pipe().unwrap();
        make_non_blocking(&reader);
        let command = folder.shell(&format!("exec pila {command}"));
        let mut running = Running::start(command, |it| it.stdin(reader).stdout(Stdio::piped()));
        running.blocks();
        writer.write_all(input.as_bytes()).unwrap();
        drop(writer);
        assert_eq!(read_all(running.0.stdout.take().unwrap()), output);
        assert!(running.ends().success());
    }
}

#[test]
fn a_closed_standard_stream_is_empty_and_no_file_takes_its_place() {
    let folder = Folder::with(&[("a.calc", "int x; out (in x);"), ("in", "5")]);
    folder.run(3, "pila run a.calc <&-").said("end of input");
    folder.run(0, "pila run --input in a.calc >&-");
}
