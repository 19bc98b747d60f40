//! The fuzzers' properties, on seeded inputs.

use std::cell::Cell;
use std::fs;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};

use super::{assembler, front_end, listing, loader, module, modules};
use crate::generate::{Ending, Random, Recipe, scaled};
use crate::{CompileOptions, Language, Program, Source, compile};

fn check<S: Strategy>(cases: u64, strategy: S, property: impl Fn(S::Value)) {
    let config = Config {
        cases: scaled(cases) as u32,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    };
    let test = |value| {
        property(value);
        Ok(())
    };
    if let Err(failure) = TestRunner::new(config).run(&strategy, test) {
        panic!("{failure}");
    }
}

fn sample_source(language: Language, seed: u64) -> String {
    Recipe::new(language, seed, 4 + seed % 24, Ending::Normal).unwrap().text()
}

/// A small program: compiled for even seeds, and made directly for odd ones.
fn sample_program(seed: u64) -> Program {
    if seed % 2 == 1 {
        return modules::random(seed, true);
    }
    let language = Random::new(seed).pick(&Language::COURSE);
    compile(&Source::new("sample.txt", sample_source(language, seed)).unwrap(), &CompileOptions::default())
        .unwrap()
}

/// A change to a sequence, at the place that the first field picks.
#[derive(Clone, Debug)]
enum Edit {
    Remove(Index),
    /// Copies an item from elsewhere, over the one here or before it.
    Overwrite(Index, Index),
    Insert(Index, Index),
    Truncate(Index),
}

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let edit = prop_oneof![
        3 => any::<Index>().prop_map(Edit::Remove),
        8 => any::<(Index, Index)>().prop_map(|(at, from)| Edit::Overwrite(at, from)),
        3 => any::<(Index, Index)>().prop_map(|(at, from)| Edit::Insert(at, from)),
        1 => any::<Index>().prop_map(Edit::Truncate),
    ];
    vec(edit, 1..4)
}

/// Edits a text word by word and sign by sign, so that most of it still parses.
fn edited(text: &str, edits: &[Edit]) -> Vec<u8> {
    let same_token =
        |one: &u8, next: &u8| (one.is_ascii_alphanumeric() && next.is_ascii_alphanumeric()) || *next == b' ';
    let original: Vec<&[u8]> = text.as_bytes().chunk_by(same_token).collect();
    let mut tokens = original.clone();
    for edit in edits {
        let length = tokens.len();
        match edit {
            _ if length == 0 => break,
            Edit::Remove(at) => drop(tokens.remove(at.index(length))),
            Edit::Overwrite(at, from) => tokens[at.index(length)] = original[from.index(original.len())],
            Edit::Insert(at, from) => tokens.insert(at.index(length), original[from.index(original.len())]),
            Edit::Truncate(at) => tokens.truncate(at.index(length)),
        }
    }
    tokens.concat()
}

#[test]
fn the_front_ends_take_any_bytes() {
    let signs = select(&b"(){}[]*.;:=<>-+^&|!#@$ \n\r01e9a_\xc3\xa9\xff\xfe\x1a"[..]);
    let bytes = vec(prop_oneof![4 => signs, 1 => any::<u8>()], 0..40);
    check(500, (select(&Language::ALL[..]), bytes), |(language, bytes)| front_end(language, &bytes));
}

#[test]
fn the_front_ends_take_edited_programs() {
    check(400, (select(&Language::COURSE[..]), any::<u64>(), edits()), |(language, seed, edits)| {
        front_end(language, &edited(&sample_source(language, seed), &edits));
    });
}

#[test]
fn the_pascal_front_ends_take_edited_programs() {
    let mut programs = Vec::new();
    for language in [Language::Pascal, Language::IsoPascal] {
        let folder = format!("{}/corpus/{language}/correct", env!("CARGO_MANIFEST_DIR"));
        let mut paths = Vec::from_iter(fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()));
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "pas"));
        paths.sort();
        programs.extend(
            paths
                .iter()
                .map(|path| (language, String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned())),
        );
    }
    check(300, (any::<Index>(), edits()), |(index, edits)| {
        let (language, text) = index.get(&programs);
        front_end(*language, &edited(text, &edits));
    });
}

#[test]
fn changed_object_files_are_refused_or_run_safely() {
    let (tried, accepted) = (Cell::new(0), Cell::new(0));
    let change = prop_oneof![Just(1), Just(u8::MAX), any::<u8>()];
    check(200, (any::<u64>(), vec((any::<Index>(), change), 1..3)), |(seed, changes)| {
        let mut file = sample_program(seed).to_bytes();
        for (at, change) in changes {
            let byte = at.get_mut(&mut file);
            *byte = byte.wrapping_add(change);
        }
        tried.set(tried.get() + 1);
        accepted.set(accepted.get() + u32::from(loader(&file)));
    });
    assert!(accepted.get() * 10 > tried.get(), "only {accepted:?} of {tried:?} files reached the engines");
}

#[test]
fn the_assembler_takes_edited_listings() {
    check(200, (any::<u64>(), edits()), |(seed, edits)| {
        assembler(&edited(&listing(&sample_program(seed)), &edits))
    });
}

#[test]
fn random_modules_run_safely() {
    check(60, any::<u64>(), module);
}
