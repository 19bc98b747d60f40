//! Spanish for the debug adapter.

use crate::messages::watch::adapter::AdapterText;

pub(in crate::messages) fn text(text: AdapterText<'_>) -> String {
    match text {
        AdapterText::ThreadName => "programa".into(),
        AdapterText::HeapScope => "Memoria dinámica".into(),
        AdapterText::StackScope => "Pila de operandos".into(),
        AdapterText::TypeInput { end } => {
            format!("(escribe una línea de entrada en esta consola, o {end} para terminar la entrada)")
        }
        AdapterText::Changed(name) => format!("`{name}` ha cambiado"),
        AdapterText::HistoryEnds => "el historial no llega más atrás".into(),
        AdapterText::NoStatement => {
            "de esta línea en adelante no empieza ninguna sentencia del programa".into()
        }
        AdapterText::NoSuchVariable => "no hay a la vista ninguna variable así".into(),
        AdapterText::NoFault => "el programa no está en un error de ejecución".into(),
        AdapterText::NoProgram => "a la configuración le falta `program`, el fichero que se depura".into(),
        AdapterText::NotLaunched => "no se ha lanzado ningún programa".into(),
        AdapterText::NotAFile(file) => format!("{file} no es un fichero normal"),
        AdapterText::CannotRead { file, cause } => format!("no se puede leer {file}: {cause}"),
        AdapterText::UnknownChoice { word, choices } => format!("{word} no es ninguno de {choices}"),
        AdapterText::UnknownRequest(command) => format!("no se admite la petición {command}"),
        AdapterText::BadArguments(cause) => format!("los argumentos de la petición son incorrectos: {cause}"),
    }
}
