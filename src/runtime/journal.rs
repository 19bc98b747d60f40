//! Notes what a step changes in the machine's memory and in the heap's books, so that the step can be taken back.

use std::cell::{Cell, Ref, RefCell};
use std::collections::BTreeSet;

pub(super) type Pair = (u64, u64);

/// How to undo one change.
pub(crate) enum Undo {
    Word {
        place: *mut u64,
        old: u64,
    },
    /// The pair was added to the set, or removed from it.
    Toggled {
        set: *const RefCell<BTreeSet<Pair>>,
        pair: Pair,
    },
    Other(Box<dyn FnOnce()>),
}

impl Undo {
    /// # Safety
    /// The runtime must not have moved since the change, and every later change must be undone already.
    pub unsafe fn apply(self) {
        // SAFETY: the pointers lead into the runtime, and no set is borrowed between steps.
        unsafe {
            match self {
                Self::Word { place, old } => *place = old,
                Self::Other(undo) => undo(),
                Self::Toggled { set, pair } => {
                    let mut set = (*set).borrow_mut();
                    if !set.remove(&pair) {
                        set.insert(pair);
                    }
                }
            }
        }
    }
}

#[derive(Default)]
pub(crate) struct Journal {
    /// The most changes that one step may make. At 0 nothing is noted.
    capacity: Cell<usize>,
    changes: RefCell<Vec<Undo>>,
    has_overflowed: Cell<bool>,
}

impl Journal {
    /// From here on no memory goes back to the system, since going backward needs what dead frames and objects held.
    pub fn start(&self, capacity: usize) {
        self.capacity.set(capacity.max(1));
    }

    #[inline(always)]
    pub fn is_on(&self) -> bool {
        self.capacity.get() != 0
    }

    /// Moves the changes since the last call to `kept`, oldest first, and gives how many they are. After too many,
    /// it gives `None` and moves nothing.
    pub fn take(&self, kept: &mut impl Extend<Undo>) -> Option<usize> {
        let mut changes = self.changes.borrow_mut();
        if self.has_overflowed.take() {
            changes.clear();
            return None;
        }
        let count = changes.len();
        kept.extend(changes.drain(..));
        Some(count)
    }

    /// Notes the values of words that are about to be written.
    ///
    /// # Safety
    /// The words must be the runtime's.
    #[inline(always)]
    pub unsafe fn save(&self, start: *mut u64, count: usize) {
        if self.is_on() {
            // SAFETY: the caller vouches for the words.
            self.note(
                (0..count)
                    .map(|index| unsafe { Undo::Word { place: start.add(index), old: *start.add(index) } }),
            );
        }
    }

    /// Notes the values of cells that lie in one of the runtime's regions, and are about to be written.
    #[inline(always)]
    pub(super) fn save_cells(&self, cells: &[Cell<u64>]) {
        // SAFETY: it is a reference.
        unsafe { self.save(cells.as_ptr().cast::<u64>().cast_mut(), cells.len()) };
    }

    /// Notes how to undo a change outside the machine's memory.
    #[inline]
    pub fn on_undo(&self, undo: impl FnOnce() + 'static) {
        if self.is_on() {
            self.note([Undo::Other(Box::new(undo))].into_iter());
        }
    }

    /// Writes a word that lies in one of the runtime's regions.
    #[inline(always)]
    pub(super) fn set(&self, word: &Cell<u64>, value: u64) {
        // SAFETY: it is a reference.
        unsafe { self.save(word.as_ptr(), 1) };
        word.set(value);
    }

    #[cold]
    #[inline(never)]
    fn note(&self, new: impl ExactSizeIterator<Item = Undo>) {
        let mut changes = self.changes.borrow_mut();
        if new.len() > self.capacity.get() - changes.len() {
            self.has_overflowed.set(true);
        } else {
            changes.extend(new);
        }
    }
}

/// An ordered set whose changes can be taken back.
#[derive(Default)]
pub(super) struct PairSet(RefCell<BTreeSet<Pair>>);

impl PairSet {
    pub fn pairs(&self) -> Ref<'_, BTreeSet<Pair>> {
        self.0.borrow()
    }

    pub fn insert(&self, journal: &Journal, pair: Pair) {
        if self.0.borrow_mut().insert(pair) {
            self.note(journal, pair);
        }
    }

    pub fn remove(&self, journal: &Journal, pair: Pair) {
        if self.0.borrow_mut().remove(&pair) {
            self.note(journal, pair);
        }
    }

    /// The least pair that is not below `bound`.
    pub fn first_from(&self, bound: Pair) -> Option<Pair> {
        self.pairs().range(bound..).next().copied()
    }

    fn note(&self, journal: &Journal, pair: Pair) {
        if journal.is_on() {
            journal.note([Undo::Toggled { set: &raw const self.0, pair }].into_iter());
        }
    }
}
