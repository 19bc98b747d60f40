//! Ways to watch a program on the interpreter's stepper: the trace, the sanitizer and the debugger.
//!
//! Nothing here touches a terminal. The caller brings the keys, and takes the text or the screen.

mod inspect;
mod literals;
mod sanitize;
#[cfg(feature = "cli")]
mod screen;
mod session;
mod source_map;
#[cfg(feature = "cli")]
mod sources;
#[cfg(all(test, feature = "cli"))]
mod tests;
#[cfg(feature = "cli")]
mod trace;
mod values;
mod watch;

pub use sanitize::Leak;
#[cfg(feature = "cli")]
pub(crate) use sanitize::SanitizerCheck;
#[cfg(feature = "cli")]
pub(crate) use screen::{Debugger, Reaction, Surroundings};
pub use session::{DebugVariable, Session, StackFrame, StopReason, Stride};
#[cfg(feature = "cli")]
pub(crate) use session::{Direction, Movement, VariableKey};
#[cfg(feature = "cli")]
pub(crate) use sources::joined_text;
#[cfg(feature = "cli")]
pub(crate) use trace::{Tracer, Viewer};
pub use values::Operand;
#[cfg(feature = "cli")]
pub(crate) use watch::Reply;
pub(crate) use watch::Watch;
