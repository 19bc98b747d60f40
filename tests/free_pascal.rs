//! Generated programs write what they write when Free Pascal compiles them, and fail where they fail there.
//!
//! `PILA_TEST_SCALE` multiplies the number of programs, and `PILA_TEST_SEED` is the first seed.

#![cfg(feature = "cli")]

use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::{env, fs, thread};

const PROGRAMS: u64 = 24;
const THREADS: u64 = 2;

/// The endings that Free Pascal detects too, the commoner ones repeated.
const ENDINGS: [&str; 8] =
    ["normal", "chance", "normal", "does-not-fit", "normal", "chance", "out-of-range", "division-by-zero"];

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |value| value.parse().expect("the setting is a number"))
}

fn run(folder: &Path, program: impl AsRef<Path>, arguments: &[&str]) -> Output {
    let mut command = Command::new(program.as_ref());
    command.args(arguments).current_dir(folder).stdin(Stdio::null()).output().expect("the program starts")
}

/// Tells whether the seed's program could be compared.
fn compare(seed: u64, folder: &Path) -> bool {
    let pila = env!("CARGO_BIN_EXE_pila");
    let (language, mode) = if seed % 5 == 4 { ("iso-pascal", "-Miso") } else { ("pascal", "-Mfpc") };
    let (ending, seed) = (ENDINGS[seed as usize % ENDINGS.len()], seed.to_string());
    let recipe = ["gen", "--lang", language, "--seed", &seed, "--statements", "60", "--ending", ending];
    let text = String::from_utf8(run(folder, pila, &recipe).stdout).expect("the program is text");
    // Free Pascal has neither conformant arrays nor files without a name, passes over a `case` that no label matches, and
    // draws with `crt` even into a pipe.
    let has_nameless_file = text.contains("rewrite(") && !text.contains("assign(");
    if has_nameless_file
        || ["array[first..last", "case n of 0", "uses crt"].iter().any(|mark| text.contains(mark))
    {
        return false;
    }
    fs::write(folder.join("random.pas"), text).unwrap();

    let context = format!("`pila {}`", recipe.join(" "));
    let compiled = run(folder, "fpc", &["-Cr", "-Co", mode, "random.pas"]);
    let complaints = String::from_utf8_lossy(&compiled.stdout);
    if complaints.contains("Internal error") {
        return false;
    }
    assert!(compiled.status.success(), "{context}:\n{complaints}");
    let expected = run(folder, folder.join("random"), &[]);
    let found = run(folder, pila, &["run", "--lang", language, "random.pas"]);
    let context = format!("{context}:\n{}", String::from_utf8_lossy(&found.stderr));
    assert_eq!(found.status.code(), Some(if expected.status.success() { 0 } else { 3 }), "{context}");
    assert_eq!(
        found.stdout.escape_ascii().to_string(),
        expected.stdout.escape_ascii().to_string(),
        "{context}"
    );
    true
}

#[test]
fn generated_programs_behave_as_under_free_pascal() {
    let version = Command::new("fpc").arg("-iV").output().map(|output| output.stdout).unwrap_or_default();
    if !version.starts_with(b"3.2.2") || !cfg!(all(target_arch = "x86_64", target_os = "linux")) {
        // The test harness would hide what `eprintln!` writes.
        let note = b"skipped: the comparison needs `fpc` 3.2.2 on x86-64 Linux\n";
        return std::io::Write::write_all(&mut std::io::stderr(), note).unwrap();
    }
    let (first, count) = (setting("PILA_TEST_SEED", 0), PROGRAMS * setting("PILA_TEST_SCALE", 1));
    let compare_share = |thread: u64| {
        let folder = tempfile::tempdir().unwrap();
        (first + thread..first + count)
            .step_by(THREADS as usize)
            .filter(|&seed| compare(seed, folder.path()))
            .count()
    };
    let compared: usize = thread::scope(|scope| {
        let threads: Vec<_> = (0..THREADS).map(|thread| scope.spawn(move || compare_share(thread))).collect();
        threads.into_iter().map(|thread| thread.join().expect("the programs agree")).sum()
    });
    println!("compared {compared} programs");
    assert!(compared as u64 > count / 2);
}
