//! The language server's refusals in Spanish.

use crate::messages::compile::Refusal;

pub(in crate::messages) fn refusal(refusal: &Refusal) -> String {
    match refusal {
        Refusal::UnknownRequest => "Pila no responde a esta petición".to_owned(),
        Refusal::Malformed => "los parámetros de la petición están mal formados".to_owned(),
        Refusal::ShutDown => "el servidor ya se ha detenido".to_owned(),
        Refusal::Internal => {
            "Pila ha fallado con esta petición; por favor, comunícalo junto con el programa".to_owned()
        }
        Refusal::NotRenamable(name) => format!("{name} no se puede renombrar aquí"),
        Refusal::NoName(text) => format!("{text} no sirve como nombre"),
        Refusal::NameIsTaken(name) => format!("{name} chocaría con otro nombre"),
        Refusal::SyntaxErrors => {
            "corrige antes los errores de sintaxis, porque pueden ocultar usos del nombre".to_owned()
        }
        Refusal::Unsaved(file) => format!("guarda antes {file}"),
    }
}
