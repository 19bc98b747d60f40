//! The heap against a plain model of which objects live.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use super::*;
use crate::generate::Random;
use crate::runtime::{Runtime, Streams};

fn with_runtime(budget: u64, test: impl FnOnce(&Runtime<'_>)) {
    let program = crate::fuzzing::assemble_text("new 1\npop\nstop").unwrap();
    let (mut input, mut output) = (io::empty(), io::sink());
    test(&Runtime::new(program.module(), budget, Streams::new(&mut input, &mut output)).unwrap());
}

impl Runtime<'_> {
    fn try_new(&self, cells: u32) -> Option<u64> {
        let stack =
            StackUse { end: self.memory.globals() as u64, calls_left: self.memory.max_depth() as i64 };
        self.heap.allocate(&self.memory, cells, stack)
    }

    fn cells_of(&self, pointer: u64, cells: u32) -> Option<&[Cell<u64>]> {
        let first = self.memory.shared().follow(pointer, cells)?;
        // SAFETY: `follow` has found these cells to lie in the heap.
        Some(unsafe { std::slice::from_raw_parts(first.cast(), cells as usize) })
    }
}

fn any_size(random: &mut Random) -> u32 {
    let most = random.pick(&[4, 4, 12, 300, 300, 6000]);
    random.below(most) as u32
}

#[test]
fn objects_never_overlap_and_stale_pointers_never_live_again() {
    const BUDGET: u64 = 256 << 10;
    for seed in 0..4 {
        with_runtime(BUDGET, |runtime| {
            let (heap, memory, mut random) = (&runtime.heap, &runtime.memory, Random::new(seed));
            let (mut live, mut ever) = (Vec::<(u64, u32, Vec<u64>)>::new(), BTreeSet::new());
            let mut latest_stale = BTreeMap::new();
            let mut refusals = 0;
            for _ in 0..1500 {
                let cells = any_size(&mut random);
                let Some(pointer) = runtime.try_new(cells) else {
                    refusals += 1;
                    for _ in 0..random.index(live.len()) + 1 {
                        let (pointer, cells, values) = live.swap_remove(random.index(live.len()));
                        assert!(runtime.cells_of(pointer, cells).unwrap().iter().map(Cell::get).eq(values));
                        heap.delete(memory, pointer, cells).unwrap();
                        latest_stale.insert(pointer & heap.mask, pointer);
                    }
                    continue;
                };
                assert!(ever.insert(pointer) && heap.size(memory.shared()) <= BUDGET);
                // Each cell that was a header gets the value that it had then.
                let (object, offset) = (runtime.cells_of(pointer, cells).unwrap(), pointer & heap.mask);
                assert!(object.iter().all(|cell| cell.replace(pointer) == 0));
                for (&place, &stale) in latest_stale.range(offset..offset + footprint(cells)) {
                    if place > offset {
                        object[((place - offset) / CELL - 1) as usize].set(stale);
                    }
                    assert!(runtime.cells_of(stale, 0).is_none() && heap.delete(memory, stale, 0).is_none());
                }
                live.push((pointer, cells, object.iter().map(Cell::get).collect()));
            }
            assert!(refusals > 10 && memory.shared().has_merged.get() == 1);
            live.iter().for_each(|&(pointer, cells, _)| heap.delete(memory, pointer, cells).unwrap());
            assert!(ever.iter().all(|&pointer| runtime.cells_of(pointer, 0).is_none()));
            assert!(
                runtime.try_new(((BUDGET - FIRST_OBJECT) / CELL - 1) as u32).is_some(),
                "some memory is lost"
            );
        });
    }
}

#[test]
fn holes_between_live_objects_serve_smaller_and_larger_ones() {
    with_runtime(64 << 10, |runtime| {
        let fill = |cells| Vec::from_iter(std::iter::from_fn(|| runtime.try_new(cells)));
        let delete = |pointer, cells| runtime.heap.delete(&runtime.memory, pointer, cells).unwrap();
        // Of each four objects of 32 bytes, the last stays.
        let first = fill(3);
        assert_eq!(first.len(), (64 << 10) / 32 - 1);
        first.chunks_exact(4).flat_map(|group| &group[..3]).for_each(|&pointer| delete(pointer, 3));
        let holes = first.len() / 4;
        let larger = fill(11);
        assert_eq!(larger.len(), holes);
        larger.into_iter().for_each(|pointer| delete(pointer, 11));
        assert_eq!(fill(1).len(), 6 * holes);
    });
}

#[test]
fn a_place_whose_generations_are_used_up_is_not_used_again() {
    for cells in [2, 1000] {
        with_runtime(64 << 10, |runtime| {
            let (heap, memory) = (&runtime.heap, &runtime.memory);
            let first = runtime.try_new(cells).unwrap();
            let last = first | generation(u64::MAX);
            heap.header(first).set(last);
            heap.delete(memory, last, cells).unwrap();
            for size in [cells, 0, 7] {
                let pointers = Vec::from_iter(std::iter::from_fn(|| runtime.try_new(size)));
                assert!(pointers.len() > 4 && pointers.iter().all(|pointer| pointer & heap.mask != first));
                assert!(runtime.cells_of(first, 0).is_none() && runtime.cells_of(last, 0).is_none());
                pointers.into_iter().for_each(|pointer| heap.delete(memory, pointer, size).unwrap());
            }
        });
    }
}

/// A step outside the regions would hit a guard.
#[test]
fn spoilt_headers_and_wrong_sizes_stay_within_the_heap() {
    const BUDGET: u64 = 64 << 10;
    for seed in 0..10 {
        with_runtime(BUDGET, |runtime| {
            let (heap, memory, mut random) = (&runtime.heap, &runtime.memory, Random::new(seed));
            let mut pointers = vec![CELL];
            for _ in 0..1500 {
                let (known, anywhere) = (random.pick(&pointers), (1 + random.below(heap.mask / CELL)) * CELL);
                match random.below(6) {
                    0 => heap.header(known).set(random.pick(&[
                        known,
                        anywhere,
                        u64::MAX,
                        pointers[pointers.len() - 1],
                    ])),
                    1 => {
                        heap.header(anywhere).set(anywhere);
                        heap.delete(memory, anywhere, any_size(&mut random));
                    }
                    2 => drop(heap.delete(memory, known, any_size(&mut random))),
                    _ => pointers.extend(runtime.try_new(any_size(&mut random))),
                }
                assert!(heap.size(memory.shared()) <= BUDGET && runtime.cells_of(0, 0).is_none());
            }
        });
    }
}
