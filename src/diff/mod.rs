//! Runs programs on every engine and compares the output, the error and where it happened.
//!
//! The interpreter is the reference. A program that some other engine runs differently is shrunk, and
//! comes back as a [`Disagreement`].

mod comparison;
mod oracle;
mod origin;
mod pool;
mod protocol;
mod record;
mod report;
mod search;
mod setting;
mod shrink;
#[cfg(test)]
mod tests;
#[cfg(any(test, fuzzing))]
mod trial;
mod worker;

pub(crate) use comparison::{Conclusion, EngineComparison, Subject};
pub(crate) use oracle::Oracle;
pub(crate) use origin::Origin;
#[cfg(any(test, fuzzing))]
pub(crate) use record::accounts;
pub(crate) use report::Disagreement;
pub(crate) use setting::Setting;
#[cfg(any(test, fuzzing))]
pub(crate) use trial::Trial;
pub(crate) use worker::serve;
