//! `--memory` bounds the whole process, and a run makes do with little address space.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use crate::harness;

/// Runs a guarded program that ends by writing 1 and reading, and gives its peak of resident memory there, in MiB.
fn peak_memory(setup: &str, options: &str, text: &str) -> usize {
    let mut file = tempfile::Builder::new().suffix(".guard").tempfile().unwrap();
    file.write_all(text.as_bytes()).unwrap();
    let mut child = Command::new("bash")
        .args(["-c", &format!("{setup} exec \"$0\" run {options} \"$1\""), env!("CARGO_BIN_EXE_pila")])
        .arg(file.path())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut line = String::new();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut line).unwrap();
    let status = fs::read_to_string(format!("/proc/{}/status", child.id()));
    let _ = child.stdin.take().unwrap().write_all(b"0\n");
    assert!(child.wait().unwrap().success() && line == "1\n", "{setup} {options}");
    let status = status.unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    peak.split_whitespace().next().unwrap().parse::<usize>().unwrap() >> 10
}

/// Fills memory with frames of `blocks` MB, then with as much heap, then with `calls` small calls, and all that twice.
fn taking_turns(blocks: usize, calls: usize) -> String {
    format!(
        "program types Block: array int[125000]
         variables block: Block; blocks: array pointer Block[{blocks}]; i: int; round: int
         subprograms
           subprogram wide(n: int) variables mine: Block {{ mine = block; if n > 1: {{ wide(n - 1) }} endif; block = mine }};
           subprogram deep(n: int) {{ if n > 1: {{ deep(n - 1) }} endif }}
         {{ do round < 2: {{
              wide({blocks});
              do i < {blocks}: {{ new blocks[i]; blocks[i]-> = block; i = i + 1 }} enddo;
              do i > 0: {{ i = i - 1; delete blocks[i] }} enddo;
              deep({calls});
              round = round + 1
            }} enddo;
            write 1; read i }}"
    )
}

#[test]
fn memory_that_changes_hands_goes_back_to_the_system() {
    for engine in harness::every_engine().map(|options| options.engine) {
        let options = format!("--engine {engine} --memory 32M");
        let idle = peak_memory("", &options, &taking_turns(1, 5000));
        let busy = peak_memory("", &options, &taking_turns(30, 700_000));
        // Outside the budget lie 8 MiB of links, a sixteenth for the native stack, and the compiler's work.
        assert!((25..=32 + 8 + 2 + 8).contains(&(busy - idle)), "{engine}: from {idle} to {busy} MiB");
    }
}

#[test]
fn the_native_stack_stays_within_its_share_of_the_memory() {
    let constants: Vec<String> = (0..60).map(|index| format!("x = x * 0.5 + {index}.25")).collect();
    let recursion = |depth: usize| {
        format!(
            "program variables k: int subprograms subprogram down(n: int) variables x: double; i: int
               {{ do i < 1: {{ if n > 0: {{ down(n - 1) }} endif; {}; i = i + 1 }} enddo }}
             {{ do k < 300: {{ down(9); k = k + 1 }} enddo; down({depth}); write 1; read k }}",
            constants.join("; ")
        )
    };
    let idle = peak_memory("", "--engine jit --memory 4M", &recursion(1));
    let deep = peak_memory("", "--engine jit --memory 4M", &recursion(40_000));
    // Frames and links take under 3 MiB, and the compiler's work varies.
    assert!(deep <= idle + 3 + 1 + 6, "from {idle} to {deep} MiB");
}

#[test]
fn every_region_shrinks_to_fit_a_limit_on_address_space() {
    // A debug build is much larger than a released one, which runs within 90,000 KiB.
    let program_size = fs::metadata(env!("CARGO_BIN_EXE_pila")).unwrap().len().min(40 << 20) >> 10;
    let setup = format!("ulimit -v {};", 65_000 + program_size);
    for engine in harness::every_engine().map(|options| options.engine) {
        assert!(peak_memory(&setup, &format!("--engine {engine}"), &taking_turns(2, 50_000)) < 90);
    }
}
