//! Spanish for the messages that only Pascal has.

pub(in crate::messages) mod checks;
pub(in crate::messages) mod files;
pub(in crate::messages) mod library;
pub(in crate::messages) mod limits;
pub(in crate::messages) mod rules;
pub(in crate::messages) mod syntax;
