//! `pila diff` and its worker processes.

use std::fs;
use std::process::Stdio;

use crate::Folder;
use crate::running::{Running, let_compute, read_all, send, statistics, wait_until};

const SPINNING: &str = "program { do true: { } enddo }";

/// Waits until a comparison has a worker that is running the program.
fn busy_worker(comparison: &Running) -> u32 {
    let parent = comparison.0.id().to_string();
    let mut worker = None;
    wait_until("there is a worker", || {
        let mut processes =
            fs::read_dir("/proc").unwrap().filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok());
        worker = processes.find(|&process| statistics(process).get(1) == Some(&parent));
        worker.is_some()
    });
    let_compute(worker.unwrap());
    worker.unwrap()
}

#[test]
fn engines_that_all_run_out_of_time_agree() {
    let folder = Folder::with(&[("a.guard", SPINNING), ("b.calc", "out 1;")]);
    let ran = folder.run(0, "pila diff --time-limit 0.2 a.guard b.calc");
    ran.wrote("the engines agree on 2 programs\n").said("1 program ran out of time");
}

#[test]
fn a_crash_is_a_disagreement() {
    let folder = Folder::with(&[("a.guard", SPINNING)]);
    folder.run(0, "pila build a.guard");
    let command = folder.shell("exec pila diff --time-limit 1 a.pcode");
    let mut comparison = Running::start(command, |it| it.stderr(Stdio::piped()));
    send(busy_worker(&comparison), libc::SIGILL);
    assert_eq!(comparison.ends().code(), Some(5));
    let report = read_all(comparison.0.stderr.take().unwrap());
    assert!(report.contains("interp: crashed") && report.contains("SIGILL"), "{report}");
    assert!(report.ends_with("pila diff disagreement.pcode --time-limit 1\n"), "{report}");
}

#[test]
fn no_worker_outlives_the_comparison() {
    let folder = Folder::with(&[("a.guard", SPINNING)]);
    let mut comparison = Running::start(folder.shell("exec pila diff --time-limit 100 a.guard"), |it| it);
    let worker = busy_worker(&comparison);
    comparison.gets(libc::SIGKILL).ends();
    wait_until("the worker ends", || statistics(worker).first().is_none_or(|state| state == "Z"));
}

#[test]
fn optimised_code_sees_that_an_object_was_just_disposed() {
    for misuse in ["^p := 2", "write(^p)", "dispose(p)", "new(q); ^p := 2"] {
        let text = format!("program p; var p, q: ^integer; begin new(p); write(1); dispose(p); {misuse} end");
        let folder = Folder::with(&[("a.pas", &text)]);
        assert!(folder.run(3, "pila run a.pas").err.contains("deleted object"));
        folder.run(0, "pila diff a.pas");
    }
}
