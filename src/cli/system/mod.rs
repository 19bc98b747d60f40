//! The process and the system: descriptors, terminals, signals, and the output that must survive them.

pub(super) mod alarm;
mod descriptor;
pub(super) mod process;
mod signal;
mod spool;
pub(super) mod terminal;

pub(super) use descriptor::{Descriptor, Readiness};
pub(super) use spool::{FileSpool, Spool};
