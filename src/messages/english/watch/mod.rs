//! English for the trace, the debugger and the sanitizer.

#[cfg(feature = "cli")]
pub(in crate::messages) mod adapter;
pub(in crate::messages) mod checks;
#[cfg(feature = "cli")]
pub(in crate::messages) mod screen;

#[cfg(feature = "cli")]
use crate::messages::watch::TraceText;
use crate::messages::watch::{Finding, Placeholder};

pub(in crate::messages) fn placeholder(placeholder: Placeholder) -> String {
    match placeholder {
        Placeholder::Main => "main".into(),
        Placeholder::Procedure(index) => format!("procedure {index}"),
        Placeholder::GlobalCell(cell) => format!("global[{cell}]"),
        Placeholder::LocalCell(cell) => format!("local[{cell}]"),
        Placeholder::MemoryCell(cell) => format!("memory[{cell}]"),
        Placeholder::HeapCell(cell) => format!("heap[{cell}]"),
        Placeholder::DeletedObject(offset) => format!("@{offset} (deleted)"),
        Placeholder::DisposedObject(offset) => format!("@{offset} (disposed)"),
    }
}

pub(in crate::messages) fn finding(finding: Finding<'_>) -> String {
    match finding {
        Finding::Overflow(operation) => format!("integer overflow in {operation}"),
        Finding::DeletedThroughReference => "using a deleted object through a reference to it".into(),
        Finding::UnassignedVariable(name) => {
            format!("unassigned value: `{name}` is read, but was never assigned")
        }
        Finding::UnassignedObject => "unassigned value: a heap object is read, but was never assigned".into(),
        Finding::UnassignedPartOfObject(part) => {
            format!("unassigned value: `{part}` of a heap object is read, but was never assigned")
        }
        Finding::UnassignedCellOfObject => {
            "unassigned value: a cell of a heap object is read, but was never assigned".into()
        }
        Finding::DisposedThroughReference => {
            "using a disposed variable through a reference to it".into()
        }
        Finding::UnassignedResult(name) => {
            format!("unassigned value: the result of `{name}` is used, but was never assigned")
        }
        Finding::UndefinedAfterLoop(name) => {
            format!("unassigned value: `{name}` is read, but a control variable has no value after its loop")
        }
        Finding::UnassignedInVariant(name) => {
            format!("unassigned value: `{name}` is read, but was not assigned since its variant became active")
        }
        Finding::DisposedPointer(name) => {
            format!("undefined pointer: `{name}` is read, but its variable has been disposed of")
        }
        Finding::UnassignedTag(tag) => {
            format!("inactive variant: its tag `{tag}` was never assigned")
        }
        Finding::InactiveVariant { tag, value } => {
            format!("inactive variant: `{tag}` is {value}, which selects another")
        }
        Finding::OtherVariantThanChosen => {
            "wrong variant: `new` made this variable for another variant".into()
        }
        Finding::OtherTagsThanNew => {
            "wrong variant: `dispose` must be given the same tags as the `new` that made the variable".into()
        }
        Finding::WholeOfChosenVariants => {
            "wrong variant: a variable that `new` made with tags cannot be used as a whole, only by its fields".into()
        }
        Finding::VariantChangedUnderReference => {
            "reference in use: the variant changes while a `var` parameter or a `with` refers to one of its fields".into()
        }
        Finding::DisposedUnderReference => {
            "reference in use: the variable is disposed of while a `var` parameter or a `with` refers to it".into()
        }
        Finding::FileChangedUnderReference => {
            "reference in use: the file changes while a `var` parameter or a `with` refers to its buffer".into()
        }
        Finding::PascalLeak { objects: 1 } => "leak: 1 variable made here was never disposed of".into(),
        Finding::PascalLeak { objects } => format!("leak: {objects} variables made here were never disposed of"),
        Finding::Leak { objects: 1 } => "leak: 1 object made here was never deleted".into(),
        Finding::Leak { objects } => format!("leak: {objects} objects made here were never deleted"),
    }
}

#[cfg(feature = "cli")]
pub(in crate::messages) fn trace(text: TraceText<'_>) -> String {
    match text {
        TraceText::Line { number, text: None } => format!("line {number}"),
        TraceText::Line { number, text: Some(text) } => format!("line {number}: {text}"),
        TraceText::StackTitle => "stack:".into(),
        TraceText::MemoryTitle => "memory:".into(),
        TraceText::StoredTitle => "stored:".into(),
        TraceText::EnteredTitle => "entered:".into(),
        TraceText::Stored { name, value, old_value } => format!("{name} = {value} (was {old_value})"),
        TraceText::MoreValues(count) => format!("({count} more)"),
    }
}
