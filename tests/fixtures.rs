//! Object files of every released format version still load and run. They are never rebuilt.

mod harness;

use std::fs;
use std::path::{Path, PathBuf};

use pila::{CompileOptions, Program, Source};

fn fixtures(extension: &str) -> Vec<PathBuf> {
    let entries = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let all = entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures"))
        .flat_map(|version| entries(&version));
    let found: Vec<_> = all.filter(|path| path.extension().is_some_and(|found| found == extension)).collect();
    assert!(!found.is_empty());
    found
}

/// `NAME.in` and `NAME.out` are as in the corpus, and `NAME.fault` is how the error starts.
#[test]
fn released_object_files_run() {
    for path in fixtures("pcode") {
        let beside = |extension| fs::read_to_string(path.with_extension(extension)).ok();
        let program = Program::load(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        for options in harness::every_engine() {
            let (output, error) =
                harness::run(&program, &options, beside("in").unwrap_or_default().as_bytes());
            assert_eq!(output, beside("out").unwrap_or_default(), "{}", path.display());
            match (error, beside("fault")) {
                (None, None) => {}
                (Some(error), Some(start)) if error.to_string().starts_with(start.trim_end()) => {}
                (error, _) => panic!("{} ends with {error:?}", path.display()),
            }
        }
    }
}

/// Another test holds that page to the opcode table.
#[test]
fn released_opcodes_keep_their_meaning() {
    let page =
        fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/instructions.md")).unwrap();
    for path in fixtures("opcodes") {
        for row in fs::read_to_string(path).unwrap().lines() {
            assert!(page.contains(row), "this opcode has changed: {row}");
        }
    }
}

#[test]
fn a_new_object_file_starts_as_the_manual_says() {
    let mut stripping = CompileOptions::default();
    stripping.strip = true;
    let stripped = pila::compile(&Source::new("one.calc", "out 1;").unwrap(), &stripping);
    for (program, version) in [(stripped, 1), (harness::compile("one.calc", "out 1;"), 2)] {
        let bytes = program.unwrap().to_bytes();
        assert_eq!(bytes[..12], [&b"\x89PILA\0\x1a\n"[..], &[version, 0, 0, 0]].concat());
        assert_eq!(bytes[12..16], crc32fast::hash(&[&bytes[..12], &bytes[16..]].concat()).to_le_bytes());
    }
}

#[test]
fn a_released_object_file_is_saved_as_it_was() {
    for path in fixtures("pcode") {
        assert!(Program::load(&path).unwrap().to_bytes() == fs::read(&path).unwrap(), "{}", path.display());
    }
}
