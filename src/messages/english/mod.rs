//! The English wording of every message.

pub(super) mod assembler;
pub(super) mod command;
pub(super) mod compile;
pub(super) mod object;
pub(super) mod pascal;
pub(super) mod run;
pub(super) mod watch;
