//! The messages of the trace, the debugger and the sanitizer. Users' text in them is already escaped.

#[cfg(feature = "cli")]
pub(crate) mod adapter;
pub(crate) mod checks;
#[cfg(feature = "cli")]
pub(crate) mod screen;

use super::{Locale, english, spanish};

/// What stands for something that has no name in the program.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Placeholder {
    Main,
    Procedure(u32),
    GlobalCell(u32),
    LocalCell(u32),
    /// A cell of a frame that is out of sight.
    MemoryCell(u64),
    HeapCell(u64),
    /// The object at this offset in the heap.
    DeletedObject(u64),
    DisposedObject(u64),
}

/// What the sanitizer finds.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Finding<'a> {
    /// The operation, in signs and digits.
    Overflow(&'a str),
    DeletedThroughReference,
    UnassignedVariable(&'a str),
    UnassignedObject,
    /// The indexes and fields that lead from a heap object to the cell.
    UnassignedPartOfObject(&'a str),
    /// The object's type is not known.
    UnassignedCellOfObject,
    DisposedThroughReference,
    UnassignedResult(&'a str),
    UndefinedAfterLoop(&'a str),
    UnassignedInVariant(&'a str),
    DisposedPointer(&'a str),
    UnassignedTag(&'a str),
    InactiveVariant {
        tag: &'a str,
        value: &'a str,
    },
    OtherVariantThanChosen,
    OtherTagsThanNew,
    WholeOfChosenVariants,
    VariantChangedUnderReference,
    DisposedUnderReference,
    FileChangedUnderReference,
    PascalLeak {
        objects: u64,
    },
    Leak {
        objects: u64,
    },
}

/// A row of the trace, or its title.
#[cfg(feature = "cli")]
#[derive(Clone, Copy, Debug)]
pub(crate) enum TraceText<'a> {
    Line {
        number: u32,
        text: Option<&'a str>,
    },
    StackTitle,
    MemoryTitle,
    StoredTitle,
    EnteredTitle,
    Stored {
        name: &'a str,
        value: &'a str,
        old_value: &'a str,
    },
    /// The values under those that are shown of the stack.
    MoreValues(usize),
}

impl Placeholder {
    pub fn text(self, locale: Locale) -> String {
        match locale {
            Locale::English => english::watch::placeholder(self),
            Locale::Spanish => spanish::watch::placeholder(self),
        }
    }
}

impl Finding<'_> {
    pub fn text(self, locale: Locale) -> String {
        match locale {
            Locale::English => english::watch::finding(self),
            Locale::Spanish => spanish::watch::finding(self),
        }
    }
}

#[cfg(feature = "cli")]
impl TraceText<'_> {
    pub fn text(self, locale: Locale) -> String {
        match locale {
            Locale::English => english::watch::trace(self),
            Locale::Spanish => spanish::watch::trace(self),
        }
    }
}
