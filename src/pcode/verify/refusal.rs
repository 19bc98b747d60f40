//! The ways in which one instruction can be wrong.

use std::fmt;

use super::stack::Value;
use crate::pcode::Address;

/// Each reads on from the instruction's name.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub(super) enum Refusal {
    #[error("needs {}, but finds {}", Named(*.wanted), Named(*.found))]
    WrongType { wanted: Value, found: Value },
    #[error("needs {}, but the stack is empty", Named(*.0))]
    Missing(Value),
    #[error("needs a value, but the stack is empty")]
    EmptyStack,
    #[error("spans more cells than an address can")]
    HugeArray,
    #[error("is in the main program, which ends with `stop`")]
    ReturnInMain,
    #[error("leaves values on the stack")]
    ReturnWithValues,
    #[error("is in a procedure, which ends with `return`")]
    StopInProcedure,
    #[error("names text {0}, which does not exist")]
    NoText(u32),
    #[error("names level {0}, which does not enclose it")]
    NoLevel(u8),
    #[error("names cell {0}, which is no reference parameter")]
    NoReference(u32),
    #[error("reaches past the frame's {cells} cells, from cell {cell}")]
    PastFrame { cell: u32, cells: u32 },
    #[error("names cell {0}, a reference parameter, which only `ref` may do")]
    IsReference(u32),
    #[error("spans more than the parameter in cell {0}")]
    PastParameter(u32),
    #[error("names procedure {0}, which is not there to call")]
    NoProcedure(u32),
    #[error("names procedure {0}, which is nested in another and out of scope here")]
    OutOfScope(u32),
    #[error("goes backward with values on the stack")]
    LoopWithValues,
    #[error("goes back to {0}, where no form of this procedure starts with an empty stack")]
    NoLoopHead(Address),
}

struct Named(Value);

impl fmt::Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Value::Int => f.write_str("an integer"),
            Value::Real => f.write_str("a real"),
            Value::Reference { extent: 1 } => f.write_str("the address of 1 cell"),
            Value::Reference { extent } => write!(f, "the address of {extent} cells"),
        }
    }
}
