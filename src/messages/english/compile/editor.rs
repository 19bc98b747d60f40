//! The language server's refusals in English.

use crate::messages::compile::Refusal;

pub(in crate::messages) fn refusal(refusal: &Refusal) -> String {
    match refusal {
        Refusal::UnknownRequest => "Pila does not answer this request".to_owned(),
        Refusal::Malformed => "the request's parameters are malformed".to_owned(),
        Refusal::ShutDown => "the server has been shut down".to_owned(),
        Refusal::Internal => "Pila has failed on this request; please report it with the program".to_owned(),
        Refusal::NotRenamable(name) => format!("{name} cannot be renamed here"),
        Refusal::NoName(text) => format!("{text} cannot be a name"),
        Refusal::NameIsTaken(name) => format!("{name} would clash with another name"),
        Refusal::SyntaxErrors => {
            "mend the syntax errors first, since they may hide uses of the name".to_owned()
        }
        Refusal::Unsaved(file) => format!("save {file} first"),
    }
}
