//! Tests of the whole translation. The corpus holds the errors one by one.

mod advice;
mod choice;
mod plain;
mod stages;
mod threads;

use std::fs;
use std::path::{Path, PathBuf};

use super::context::Context;
use super::translator::Translator;
use super::*;
use crate::messages::compile::ErrorCode;
use crate::syntax::{Lexer, Parser, grammar_of};
use crate::{Language, RunOptions};

fn object_file(module: &Module) -> Vec<u8> {
    let mut bytes = Vec::new();
    crate::pcode::file::write(&crate::pcode::Verified::new(module.clone()).unwrap(), &mut bytes).unwrap();
    bytes
}

fn source(name: &str, text: &str) -> Source {
    Source::new(name, text).unwrap()
}

fn output_of(source: &Source) -> String {
    let program =
        crate::compile(source, &CompileOptions::default()).unwrap_or_else(|errors| panic!("{errors}"));
    let mut output = Vec::new();
    program.run(&RunOptions::default(), &b"150"[..], &mut output).unwrap();
    String::from_utf8(output).unwrap()
}

fn words_written(name: &str, text: &str) -> String {
    output_of(&source(name, text)).split_whitespace().collect::<Vec<_>>().join(" ")
}

fn errors_of(source: &Source, max_errors: usize) -> (Vec<String>, usize) {
    let errors = check(source, &CompileOptions { max_errors, ..CompileOptions::default() }).unwrap_err();
    let place = |error: &crate::Diagnostic| format!("{}:{} {}", error.line(), error.column(), error.code());
    (errors.diagnostics().iter().map(place).collect(), errors.omitted())
}

/// A text as editors on several systems save it.
fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let endings =
        [text.replace('\n', "\r\n"), text.replace('\n', "\r"), text.trim_end().into(), format!("{text}\x1a")];
    let encodings = |text: String| {
        let marked = format!("\u{feff}{text}");
        [
            encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            marked.into_bytes(),
            text.into_bytes(),
        ]
    };
    endings.into_iter().flat_map(encodings).collect()
}

#[test]
fn encodings_marks_and_line_ends_change_nothing() {
    // Each sample with its output, and the place of `7` in it, which a name replaces to make an error.
    let samples = [
        ("int n; @ año\n\u{a0}n = 6 * 7;\nout n; @ 5 €\n", "42\n", "2:10"),
        ("# año\nprogram variables n: int\n{\u{a0}n = 6 * 7; write n } # 5 €\n", "42\n", "3:11"),
        ("program p;\nvar n: integer;\nbegin { año € } n := 6 * 7; write(n) end.\n", "42\n", "3:26"),
        ("num n\n&&\x0c\n\u{a0}n = 6 * 7\n", "n = 42.0\n", "3:10"),
    ];
    for (text, output, place) in samples {
        for bytes in as_saved(text) {
            assert_eq!(output_of(&Source::new("sample.txt", bytes).unwrap()), output);
        }
        for bytes in as_saved(&text.replace('7', "z")) {
            assert_eq!(errors_of(&Source::new("sample.txt", bytes).unwrap(), 0).0, [format!("{place} E301")]);
        }
    }
}

#[test]
fn every_error_code_has_a_corpus_case_and_an_explanation() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = fs::read_to_string(root.join("docs/errors.md")).unwrap();
    let languages = Language::ALL.map(Language::name).into_iter().chain(["pcode"]);
    let folders = languages.map(|language| root.join("corpus").join(language).join("incorrect"));
    let expectations: String = (folders.flat_map(|folder| fs::read_dir(folder).unwrap()))
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "errors"))
        .map(|path| fs::read_to_string(path).unwrap())
        .collect();
    for code in ErrorCode::ALL.iter().map(|code| code.as_str()) {
        assert!(page.contains(&format!("| {code} |")), "docs/errors.md lacks {code}");
        assert!(
            expectations.lines().any(|line| line.split(' ').nth(1) == Some(code)),
            "no corpus case has {code}"
        );
    }
    assert_eq!(page.lines().filter(|line| line.starts_with("| E")).count(), ErrorCode::ALL.len());
}

#[test]
fn the_example_of_each_language_page_does_what_it_says() {
    let pages = [
        (include_str!("../../../docs/languages/calc.md"), "2\n2.5\n"),
        (include_str!("../../../docs/languages/guarded.md"), "3\n2\n1\n"),
        (include_str!("../../../docs/languages/minipascal.md"), "1\n2\n4\n8\n"),
        (include_str!("../../../docs/languages/tiny.md"), "price = 161.0\ndear = true\n"),
    ];
    for (page, output) in pages {
        let (_, example) = page.split("```").nth(1).unwrap().split_once('\n').unwrap();
        assert_eq!(output_of(&source("example.txt", example)), output);
    }
}

#[test]
fn stripping_leaves_the_code_as_it_is() {
    let source =
        source("a.guard", "program variables a: array int[2] { if not (a[0] < 1): { write 1.5 } endif }");
    let [full, stripped] = [false, true]
        .map(|strip| translate(&source, &CompileOptions { strip, ..CompileOptions::default() }).unwrap());
    assert_eq!(*full.code, *stripped.code);
    assert!(stripped.debug.is_none());
    let starts = full.debug.unwrap().positions.marks().filter(|mark| mark.starts_statement).count();
    assert_eq!(starts, 2, "the condition and the `write`");
}

#[test]
fn errors_past_the_limit_are_counted() {
    let flood = source("a.calc", &format!("{}out y ? + ", "1.5 % (x ? + 1);".repeat(1000)));
    assert_eq!(
        errors_of(&flood, 3),
        (["1:8 E301", "1:10 E101", "1:24 E301"].map(String::from).to_vec(), 1999)
    );
    assert_eq!(errors_of(&flood, 0).0.len(), 2002);
}

#[test]
fn short_circuits_agree_as_conditions_and_as_values() {
    type Meaning = fn(bool, bool, bool) -> bool;
    let forms: [(&str, Meaning); 7] = [
        ("a and b or c", |a, b, c| a && b || c),
        ("a or b and not c", |a, b, c| a || b && !c),
        ("not (a or b) or not not c", |a, b, c| !(a || b) || c),
        ("not (not a and (b or not c))", |a, b, c| a || !b && c),
        ("(a or b) == (b and c)", |a, b, c| (a || b) == (b && c)),
        ("a and (not b < c)", |a, b, c| a && b && c),
        ("c != not (a and b)", |a, b, c| c == (a && b)),
    ];
    for (form, meaning) in forms {
        for [a, b, c] in (0..8).map(|bits| [1, 2, 4].map(|bit| bits & bit != 0)) {
            let text = format!(
                "program variables a: boolean; b: boolean; c: boolean; r: array boolean[1]
                 {{ a = {a}; b = {b}; c = {c}; r[0] = {form}; write r[0];
                    if {form}: {{ write true }} [] true: {{ write false }} endif }}"
            );
            assert_eq!(words_written("a.guard", &text), format!("{0} {0}", meaning(a, b, c)), "{text}");
        }
    }
}

/// Declares `{name}0` as `first`, and each later one up to `last` as two of the one before, spelt by `part`.
fn doubling(name: &str, first: &str, last: usize, part: fn(String) -> String) -> String {
    let later = (1..=last)
        .map(|n| format!("; {name}{n}: struct {{ l: {0}; r: {0} }}", part(format!("{name}{}", n - 1))));
    format!("{name}0: {first}{}", later.collect::<String>())
}

#[test]
fn types_that_double_are_compared_once() {
    let pointers = |name, first| doubling(name, first, 200, |part| format!("pointer {part}"));
    let types = [pointers("A", "int"), pointers("B", "int"), pointers("C", "double")].join(";");
    let text =
        format!("program types {types} variables a: A200; b: B200; c: C200\n{{ a = b; c = a; b = a }}");
    assert_eq!(errors_of(&source("a.guard", &text), 0).0, ["2:12 E402"]);
}

#[test]
fn widening_types_that_double_gives_small_code() {
    let text = |levels| {
        let (narrow, wide) =
            (doubling("N", "int", levels, |part| part), doubling("W", "double", levels, |part| part));
        let leaf = ".r.l".repeat(levels / 2);
        format!(
            "program types {narrow}; {wide} variables n: N{levels}; w: W{levels}
             subprograms subprogram show(a: W{levels}, b: W{levels}) {{ write a{leaf} / 2; write b{leaf} / 4 }}
             {{ n{leaf} = 3; w = n; write w{leaf}; show(n, n); write n{leaf} }}"
        )
    };
    assert_eq!(words_written("a.guard", &text(8)), "3.0 1.5 0.75 3");
    assert!(translate(&source("a.guard", &text(28)), &CompileOptions::default()).unwrap().code.len() < 2000);
}

#[test]
fn cycles_of_different_lengths_are_equivalent() {
    let cycle = |name: &str, length: usize| {
        let links =
            (0..length).map(|n| format!("{name}{n}: pointer struct {{ next: {name}{} }}", (n + 1) % length));
        links.collect::<Vec<_>>().join(";")
    };
    let text = format!(
        "program types {}; {} variables a: A0; b: B0 {{ new a; b = a; write a == b }}",
        cycle("A", 3000),
        cycle("B", 3001)
    );
    assert_eq!(words_written("a.guard", &text), "true");
}

#[test]
fn a_pointer_sees_the_size_of_a_later_type() {
    let text =
        "program types P: pointer struct { a: array Later[2]; z: int }; Later: array int[3] variables p: P
                { new p; p->.z = 1; p->.a[1][2] = 2; p->.a[0][2] = 3; write p->.z; write p->.a[1][2] }";
    assert_eq!(words_written("a.guard", text), "1 2");
}

#[test]
fn nesting_past_the_limit_is_an_error() {
    assert_eq!(errors_of(&source("a.calc", &"(".repeat(5_000_000)), 0).0, ["1:4194305 E502"]);
}

fn files_below(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| files_below(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

#[test]
fn no_file_imports_from_a_later_layer() {
    let layers = "parts rules explain context constructs translator parallel options pass debug_info analysis \
        pascal pascal_pass choice symbols examples survey show";
    let (folder, layers) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join("src/compile"), layers.split(' ').collect::<Vec<_>>());
    assert_eq!(fs::read_dir(&folder).unwrap().count(), layers.len() + ["mod", "tests"].len());
    for (index, layer) in layers.iter().enumerate() {
        let (files, parent) = match folder.join(layer) {
            path if path.is_dir() => (files_below(path), "crate::compile::"),
            path => (vec![path.with_extension("rs")], "super::"),
        };
        for file in files.iter().filter(|file| !file.ends_with("tests.rs")) {
            let text = fs::read_to_string(file).unwrap();
            for rest in text.split("#[cfg(test)]\nmod tests {").next().unwrap().split(parent).skip(1) {
                // `mod.rs` exports the options.
                let imported = rest.split([':', ';']).next().unwrap().replace("CompileOptions", "options");
                assert!(layers[..=index].contains(&&*imported), "{} imports {imported}", file.display());
            }
        }
    }
}
