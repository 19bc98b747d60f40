//! What must hold for any bytes at all. The fuzz targets and the property tests both call these, and each
//! panics if it does not hold.

mod modules;
#[cfg(test)]
mod tests;

use std::time::Duration;

use crate::diff::{Setting, Trial, accounts};
use crate::generate::Random;
use crate::pcode::file::repair_checksum;
use crate::{CompileOptions, Language, Program, Source, compile};

/// A source text gives errors that can be shown, or else a program that the engines agree on.
pub fn front_end(language: Language, bytes: &[u8]) {
    let Ok(source) = Source::new("fuzz.txt", bytes) else { return };
    match compile(&source, &CompileOptions { language: Some(language), ..CompileOptions::default() }) {
        Ok(program) => {
            let loaded = Program::from_bytes(program.to_bytes()).expect("what was compiled loads");
            run_everywhere(&loaded, Demand::Agreement);
        }
        Err(errors) => {
            let positions = errors.diagnostics().iter().map(|error| (error.line(), error.column()));
            assert!(positions.is_sorted(), "the errors are out of order:\n{errors}");
            assert!(errors.to_string().starts_with("fuzz.txt:"), "there is no position:\n{errors}");
        }
    }
}

/// An object file, with its checksum made right, is refused or else runs safely. Tells whether it was accepted.
pub fn loader(bytes: &[u8]) -> bool {
    let mut file = bytes.to_vec();
    repair_checksum(&mut file);
    match Program::from_bytes(file) {
        Ok(program) => run_everywhere(&program, Demand::Safety),
        Err(error) => {
            assert!(!error.to_string().is_empty());
            return false;
        }
    }
    true
}

/// A random module, shaped as no compiler would, passes the verifier and runs safely.
pub fn module(seed: u64) {
    let is_wild = seed % 2 == 1;
    let program = modules::random(seed, is_wild);
    run_everywhere(&program, if is_wild { Demand::Safety } else { Demand::Agreement });
}

#[derive(Clone, Copy, PartialEq)]
enum Demand {
    Agreement,
    /// Hand-written P-code can see the bits of a NaN or overwrite the heap's own data, and so tell the engines
    /// apart. They must still not crash.
    Safety,
}

fn run_everywhere(program: &Program, demand: Demand) {
    const STEPS: u64 = 5_000;
    let trial = Trial::new(program, b"3 -7 2.5 true 0", 1 << 20, Some(Duration::from_secs(60)));
    if trial.steps(STEPS, drop).is_none() {
        return;
    }
    let expected = trial.run(&Setting::REFERENCE.into_oracle());
    let mut random = Random::new(crc32fast::hash(&program.module().code).into());
    for setting in Setting::sample(&mut random) {
        let found = trial.run(&setting.into_oracle());
        let holds = match demand {
            Demand::Agreement => found.agrees_with(&expected),
            Demand::Safety => !found.is_broken() && !expected.is_broken(),
        };
        assert!(holds, "interp and {setting} differ: {:#?}", accounts(&expected, &found));
    }
}
