//! The messages that only Pascal has.

pub(crate) mod checks;
pub(crate) mod files;
pub(crate) mod library;
pub(crate) mod limits;
pub(crate) mod rules;
pub(crate) mod syntax;
