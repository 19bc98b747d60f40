//! What no Pascal program shows: forged objects, the use of memory, and taking a routine back. The corpus has the rest.

use std::cell::Cell;

use super::counted::{LENGTH, OWNERS, Object, SIZE, contents};
use super::*;
use crate::generate::Random;
use crate::pcode::{Layout, LayoutIndex};
use crate::runtime::{CELL, Streams};
use crate::{CompileOptions, Language, Program, Source, compile};

const MEMORY: u64 = 4 << 20;

fn pascal(text: &str) -> Program {
    let options = CompileOptions { language: Some(Language::Pascal), ..CompileOptions::default() };
    compile(&Source::new("test.pas", text).unwrap(), &options).unwrap_or_else(|errors| panic!("{errors}"))
}

/// Calls `test` with the layout of an array of long strings, and with some variables.
fn with_runtime(test: impl FnOnce(&Runtime<'_>, LayoutIndex, &[Cell<u64>])) {
    let program =
        pascal("var a: array of ansistring; cells: array[1..9] of int64; begin setlength(a, 1) end.");
    with_program(&program, test);
}

fn with_program(program: &Program, test: impl FnOnce(&Runtime<'_>, LayoutIndex, &[Cell<u64>])) {
    let (mut input, mut output) = (std::io::empty(), std::io::sink());
    let runtime = Runtime::new(program.module(), MEMORY, Streams::new(&mut input, &mut output)).unwrap();
    let shared = runtime.memory.shared();
    shared.stack_end.set(runtime.memory.globals() as u64 + 100 * CELL);
    shared.calls_left.set(runtime.memory.max_depth() as _);
    let is_array = |layout: &Layout| matches!(layout, Layout::DynamicArray { element: Some(_) });
    let layout = program.module().layouts.iter().position(is_array).unwrap() as LayoutIndex;
    // SAFETY: the program has this many globals, and does not run.
    test(&runtime, layout, unsafe { std::slice::from_raw_parts(runtime.memory.globals().cast(), 4) });
}

/// Edits one of the strings at random, with parts of any of them, and its model in the same way.
fn edit(runtime: &Runtime<'_>, strings: &[Cell<u64>], models: &mut [Vec<u8>], random: &mut Random) {
    let [target, other] = [(); 2].map(|()| random.index(strings.len()));
    let (string, (from, count)) = (&strings[target..], (random.index(20), random.index(3000)));
    let part = contents(runtime, &strings[other]).part(from..from + count);
    let (text, at) = (part.to_vec(), from.min(models[target].len()));
    let old = models[target].clone();
    models[target] = match random.below(7) {
        0 => long_assign(runtime, string, part).map(|()| text),
        1 => long_append(runtime, string, part).map(|()| [old, text].concat()),
        2 => long_join(runtime, string, part, contents(runtime, &string[0])).map(|()| [text, old].concat()),
        3 => long_insert(runtime, string, part, at as i64 + 1)
            .map(|()| [&old[..at], &text, &old[at..]].concat()),
        4 => long_delete(runtime, string, at as i64 + 1, count as i64)
            .map(|()| [&old[..at], &old[old.len().min(at + count)..]].concat()),
        5 => assign_long(runtime, &string[0], &count.to_string().repeat(from).into_bytes())
            .map(|()| count.to_string().repeat(from).into_bytes()),
        _ => {
            let layout =
                runtime.module.layouts.iter().position(|layout| *layout == Layout::LongString).unwrap();
            share(runtime, layout as LayoutIndex, string, strings[other].get().cast_signed())
                .map(|()| models[other].clone())
        }
    }
    .unwrap_or_else(|_| models[target].clone());
}

fn texts(runtime: &Runtime<'_>, strings: &[Cell<u64>]) -> Vec<Vec<u8>> {
    strings.iter().map(|string| contents(runtime, string).to_vec()).collect()
}

#[test]
fn strings_that_share_and_overlap_behave_as_separate_values() {
    with_runtime(|runtime, _, strings| {
        let (mut random, mut models) = (Random::new(1), vec![Vec::new(); strings.len()]);
        for _ in 0..20_000 {
            edit(runtime, strings, &mut models, &mut random);
            assert_eq!(texts(runtime, strings), models);
        }
        assert!(runtime.heap.size(runtime.memory.shared()) < MEMORY / 4, "objects leak");
    });
}

#[test]
fn the_journal_takes_every_edit_back() {
    with_runtime(|runtime, _, strings| {
        let (mut random, mut models) = (Random::new(2), vec![Vec::new(); strings.len()]);
        runtime.memory.journal.start(1 << 20);
        let mut steps = Vec::new();
        for _ in 0..300 {
            let (before, mut changes) = (models.clone(), Vec::new());
            edit(runtime, strings, &mut models, &mut random);
            runtime.memory.journal.take(&mut changes).unwrap();
            steps.push((before, changes));
        }
        for (before, changes) in steps.into_iter().rev() {
            // SAFETY: the latest change is undone first.
            changes.into_iter().rev().for_each(|undo| unsafe { undo.apply() });
            assert_eq!(texts(runtime, strings), before);
        }
    });
}

#[test]
fn appending_moves_a_string_only_now_and_then() {
    with_runtime(|runtime, _, strings| {
        let mut moves = 0;
        for _ in 0..100_000 {
            let before = strings[0].get();
            long_append(runtime, strings, b"x"[..].into()).unwrap();
            moves += u32::from(strings[0].get() != before);
        }
        assert_eq!(contents(runtime, &strings[0]).len(), 100_000);
        assert!(moves < 25, "{moves}");
    });
}

/// A stray access would hit a guard page, or leave a length that no heap of this size holds.
#[test]
fn forged_cells_keep_every_routine_within_the_heap() {
    for seed in 0..40 {
        with_runtime(|runtime, layout, variables| {
            let mut random = Random::new(seed);
            let mut models = vec![Vec::new(); variables.len()];
            for _ in 0..200 {
                let (variable, other) = (&variables[random.index(4)..], variables[random.index(4)].get());
                let forged =
                    random.pick(&[0, 1, 2, 9, 4000, 1 << 19, 1 << 32, u64::MAX, other, other ^ CELL]);
                let cell = (variable[0].get() & runtime.heap.mask()) / CELL + 1;
                let cell = cell as usize + random.pick(&[OWNERS, LENGTH, SIZE, SIZE + 1]);
                match random.below(6) {
                    // SAFETY: a small object at any masked offset lies in the heap's region.
                    0 if variable[0].get() != 0 => unsafe {
                        *runtime.heap.base().cast::<u64>().add(cell) = forged
                    },
                    1 => variable[0].set(forged),
                    2 => drop(array_resize(runtime, layout, variable, random.between(0, 300))),
                    3 => drop(release(runtime, layout, variable)),
                    _ => edit(runtime, variables, &mut models, &mut random),
                }
                assert!(variables.iter().all(|variable| contents(runtime, variable).len() as u64 <= MEMORY));
            }
        });
    }
}

#[test]
fn arrays_within_arrays_are_released_to_any_depth() {
    let text = ".layout dynamic 0\n.main cells 4\naddr 0 1\nrelease 0\nstop";
    with_program(&crate::fuzzing::assemble_text(text).unwrap(), |runtime, layout, variables| {
        let (top, next) = variables.split_at(1);
        // One chain takes most of the memory.
        for _ in 0..3 {
            for _ in 0..70_000 {
                array_resize(runtime, layout, next, 1).unwrap();
                let element = &Object::at(runtime, next[0].get()).unwrap().cells(0..8)[0];
                element.set(top[0].replace(next[0].take()));
            }
            release(runtime, layout, &top[..1]).unwrap();
        }
    });
}
