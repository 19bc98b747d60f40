//! Compiling and running many times leaks nothing. The figures are the whole process's, so this test has it to itself.
#![cfg(target_os = "linux")]

mod harness;

use std::fs;

const ROUNDS: usize = 10_000;
const WARM_UP_ROUNDS: usize = 300;

/// Makes as many calls as its input says, leaves an object on the heap, and divides by the next word of input.
const PROGRAM: &str = "program variables i: int; p: pointer int
    subprograms subprogram lower(& n: int) { n = n - 1 }
    { read i; do i > 0: { lower(i) } enddo; new p; read p->; write 12 / p-> }";

struct Footprint {
    resident_kib: usize,
    virtual_kib: usize,
    mappings: usize,
    threads: usize,
    open_files: usize,
}

impl Footprint {
    fn now() -> Self {
        let status = fs::read_to_string("/proc/self/status").unwrap();
        let figure = |name| {
            let line = status.lines().find_map(|line| line.strip_prefix(name)).unwrap();
            line.split_whitespace().next().unwrap().parse().unwrap()
        };
        Self {
            resident_kib: figure("RssAnon:"),
            virtual_kib: figure("VmSize:"),
            mappings: fs::read_to_string("/proc/self/maps").unwrap().lines().count(),
            threads: figure("Threads:"),
            open_files: fs::read_dir("/proc/self/fd").unwrap().count(),
        }
    }
}

fn play(rounds: usize) {
    let engines = harness::every_engine();
    for round in 0..rounds {
        let program = harness::compile("round.guard", PROGRAM).unwrap();
        // Some rounds last long enough for `auto` to start compiling, and half end in an error.
        let calls = if round % 7 == 0 { 1200 } else { 2 };
        let (divisor, expected) = if round % 2 == 0 { (3, "4\n") } else { (0, "") };
        let input = format!("{calls} {divisor}");
        let (output, error) = harness::run(&program, &engines[round % engines.len()], input.as_bytes());
        assert_eq!((output.as_str(), error.is_some()), (expected, expected.is_empty()));
        assert!(harness::compile("wrong.calc", "out nothing;").is_err());
    }
}

#[test]
fn ten_thousand_rounds_leave_the_process_as_it_was() {
    play(WARM_UP_ROUNDS);
    let before = Footprint::now();
    play(ROUNDS);
    let after = Footprint::now();

    // The slack is for the allocator's arenas and for compiler threads that are just ending.
    for (what, before, after, slack) in [
        ("resident KiB", before.resident_kib, after.resident_kib, 2 << 10),
        ("virtual KiB", before.virtual_kib, after.virtual_kib, 1 << 20),
        ("mappings", before.mappings, after.mappings, 50),
        ("threads", before.threads, after.threads, 4),
        ("open files", before.open_files, after.open_files, 0),
    ] {
        assert!(after <= before + slack, "{what} grew from {before} to {after}");
    }
}
