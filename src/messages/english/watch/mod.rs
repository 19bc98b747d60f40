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
