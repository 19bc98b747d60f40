//! The log from which a routine that was stepped back over runs again, so that no effect on the world is repeated.
//!
//! The machine is deterministic, so after steps back it comes to the same routines in the same order. Only the place
//! in the log goes back, through the journal.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use super::World;
use crate::messages::pascal::files::FileSummary;
use crate::runtime::{Problem, Runtime};

/// More than the steps that any history keeps.
const MOST_ENTRIES: usize = 1 << 20;

/// A file before a routine used it.
pub(super) struct Before {
    handle: i64,
    summary: FileSummary,
}

struct Entry {
    before: Before,
    result: i64,
    bytes_read: Vec<u8>,
    echo: Vec<u8>,
}

#[derive(Default)]
pub(super) struct Replay {
    entries: RefCell<VecDeque<Entry>>,
    /// How many entries were dropped from the front.
    forgotten: Cell<u64>,
    /// How many routines have run, less those that were taken back.
    place: Cell<u64>,
}

impl Replay {
    fn next_index(&self) -> usize {
        (self.place.get() - self.forgotten.get()) as usize
    }

    fn advance(&self, runtime: &Runtime<'_>) {
        runtime.memory.journal.set(&self.place, self.place.get() + 1);
    }

    /// What the next routine gave, if it has run before. Its output is written again, since the stepper's caller has
    /// taken that back.
    #[cold]
    pub fn recall(&self, runtime: &Runtime<'_>, world: &mut World) -> Option<Result<i64, Problem>> {
        let entries = self.entries.borrow();
        let entry = entries.get(self.next_index())?;
        world.bytes.clone_from(&entry.bytes_read);
        self.advance(runtime);
        Some(runtime.console.write_bytes(&entry.echo).map(|()| entry.result))
    }

    #[cold]
    pub fn begin(&self, world: &mut World, handle: i64) -> Box<Before> {
        world.bytes.clear();
        world.echo = Some(Vec::new());
        Box::new(Before { handle, summary: world.table[handle].summary() })
    }

    #[cold]
    #[expect(clippy::boxed_local, reason = "the box keeps the callers' quick path small")]
    pub fn record(&self, runtime: &Runtime<'_>, world: &mut World, before: Box<Before>, result: i64) {
        // Whoever steps may look at the file, or end the process, at any time.
        world.table[before.handle].flush_early();
        let mut entries = self.entries.borrow_mut();
        if entries.len() == MOST_ENTRIES {
            entries.pop_front();
            self.forgotten.set(self.forgotten.get() + 1);
        }
        let echo = world.echo.take().unwrap_or_default();
        entries.push_back(Entry { before: *before, result, bytes_read: world.bytes.clone(), echo });
        self.advance(runtime);
    }

    /// The file's state, if a routine that was stepped back over has used it since.
    pub fn summary_before_next_use(&self, handle: i64) -> Option<FileSummary> {
        let entries = self.entries.borrow();
        let next_use = entries.range(self.next_index()..).find(|entry| entry.before.handle == handle)?;
        Some(next_use.before.summary.clone())
    }
}
