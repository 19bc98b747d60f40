//! What the language server says besides compile errors.

use super::Quoted;

/// Why a request has no result.
#[derive(Clone, Debug)]
pub(crate) enum Refusal {
    UnknownRequest,
    Malformed,
    ShutDown,
    Internal,
    NotRenamable(Quoted),
    NoName(Quoted),
    NameIsTaken(Quoted),
    SyntaxErrors,
    Unsaved(Quoted),
}
