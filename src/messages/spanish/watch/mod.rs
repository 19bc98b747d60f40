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
        Placeholder::DeletedObject(offset) | Placeholder::DisposedObject(offset) => {
            format!("@{offset} (liberado)")
        }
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
        Finding::DisposedThroughReference => {
            "se usa una variable ya liberada a través de una referencia".into()
        }
        Finding::UnassignedResult(name) => {
            format!("valor sin asignar: se usa el resultado de `{name}`, que nunca ha recibido un valor")
        }
        Finding::UndefinedAfterLoop(name) => {
            format!("valor sin asignar: se lee `{name}`, pero una variable de control no tiene valor tras su bucle")
        }
        Finding::UnassignedInVariant(name) => {
            format!("valor sin asignar: se lee `{name}`, que no ha recibido un valor desde que su variante está activa")
        }
        Finding::DisposedPointer(name) => {
            format!("puntero indefinido: se lee `{name}`, pero su variable ya se ha liberado")
        }
        Finding::UnassignedTag(tag) => {
            format!("variante inactiva: su selector `{tag}` nunca ha recibido un valor")
        }
        Finding::InactiveVariant { tag, value } => {
            format!("variante inactiva: `{tag}` vale {value}, que selecciona otra")
        }
        Finding::OtherVariantThanChosen => {
            "variante incorrecta: `new` creó esta variable para otra variante".into()
        }
        Finding::OtherTagsThanNew => {
            "variante incorrecta: `dispose` debe recibir los mismos selectores que el `new` que creó la variable".into()
        }
        Finding::WholeOfChosenVariants => {
            "variante incorrecta: una variable que `new` creó con selectores no se puede usar entera, solo por sus campos".into()
        }
        Finding::VariantChangedUnderReference => {
            "referencia en uso: la variante cambia mientras un parámetro `var` o un `with` se refiere a uno de sus campos".into()
        }
        Finding::DisposedUnderReference => {
            "referencia en uso: la variable se libera mientras un parámetro `var` o un `with` se refiere a ella".into()
        }
        Finding::FileChangedUnderReference => {
            "referencia en uso: el fichero cambia mientras un parámetro `var` o un `with` se refiere a su ventana".into()
        }
        Finding::PascalLeak { objects: 1 } => "fuga: 1 variable creada aquí no se ha liberado".into(),
        Finding::PascalLeak { objects } => format!("fuga: {objects} variables creadas aquí no se han liberado"),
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
