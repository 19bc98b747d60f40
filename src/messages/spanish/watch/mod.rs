//! Spanish for the trace, the debugger and the sanitizer.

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
        Placeholder::Main => "principal".into(),
        Placeholder::Procedure(index) => format!("procedimiento {index}"),
        Placeholder::GlobalCell(cell) => format!("global[{cell}]"),
        Placeholder::LocalCell(cell) => format!("local[{cell}]"),
        Placeholder::MemoryCell(cell) => format!("memoria[{cell}]"),
        Placeholder::HeapCell(cell) => format!("heap[{cell}]"),
        Placeholder::DeletedObject(offset) | Placeholder::DisposedObject(offset) => format!("@{offset} (liberado)"),
    }
}

pub(in crate::messages) fn finding(finding: Finding<'_>) -> String {
    match finding {
        Finding::Overflow(operation) => format!("desbordamiento de enteros en {operation}"),
        Finding::DeletedThroughReference => "se usa un objeto ya liberado a través de una referencia".into(),
        Finding::UnassignedVariable(name) => {
            format!("valor sin asignar: se lee `{name}`, que nunca ha recibido un valor")
        }
        Finding::UnassignedObject => {
            "valor sin asignar: se lee un objeto dinámico que nunca ha recibido un valor".into()
        }
        Finding::UnassignedPartOfObject(part) => {
            format!(
                "valor sin asignar: de un objeto dinámico se lee `{part}`, que nunca ha recibido un valor"
            )
        }
        Finding::UnassignedCellOfObject => {
            "valor sin asignar: de un objeto dinámico se lee una celda que nunca ha recibido un valor".into()
        }
        Finding::Leak { objects: 1 } => "fuga: 1 objeto creado aquí no se ha liberado".into(),
        Finding::Leak { objects } => format!("fuga: {objects} objetos creados aquí no se han liberado"),
    }
}

#[cfg(feature = "cli")]
pub(in crate::messages) fn trace(text: TraceText<'_>) -> String {
    match text {
        TraceText::Line { number, text: None } => format!("línea {number}"),
        TraceText::Line { number, text: Some(text) } => format!("línea {number}: {text}"),
        TraceText::StackTitle => "pila:".into(),
        TraceText::MemoryTitle => "memoria:".into(),
        TraceText::StoredTitle => "guardado:".into(),
        TraceText::EnteredTitle => "llamada:".into(),
        TraceText::Stored { name, value, old_value } => format!("{name} = {value} (antes {old_value})"),
        TraceText::MoreValues(count) => format!("({count} más)"),
    }
}
