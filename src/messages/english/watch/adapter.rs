//! English for the debug adapter.

use crate::messages::watch::adapter::AdapterText;

pub(in crate::messages) fn text(text: AdapterText<'_>) -> String {
    match text {
        AdapterText::ThreadName => "program".into(),
        AdapterText::HeapScope => "Heap".into(),
        AdapterText::StackScope => "Operand stack".into(),
        AdapterText::TypeInput { end } => {
            format!("(type a line of input in this console, or {end} to end the input)")
        }
        AdapterText::Changed(name) => format!("`{name}` has changed"),
        AdapterText::HistoryEnds => "the history goes no further back".into(),
        AdapterText::NoStatement => "no statement of the program starts from this line on".into(),
        AdapterText::NoSuchVariable => "no such variable is in sight".into(),
        AdapterText::NoFault => "the program is not at a run-time error".into(),
        AdapterText::NoProgram => "the launch configuration needs `program`, the file to debug".into(),
        AdapterText::NotLaunched => "no program has been launched".into(),
        AdapterText::NotAFile(file) => format!("{file} is not a regular file"),
        AdapterText::CannotRead { file, cause } => format!("cannot read {file}: {cause}"),
        AdapterText::UnknownChoice { word, choices } => format!("{word} is none of {choices}"),
        AdapterText::UnknownRequest(command) => format!("the request {command} is not supported"),
        AdapterText::BadArguments(cause) => format!("the request has wrong arguments: {cause}"),
    }
}
