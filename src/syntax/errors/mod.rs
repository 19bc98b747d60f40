//! Syntax errors, and working out what their author meant. None of this runs for a correct program.

mod advice;
mod error_site;
mod habits;
mod pascal;
mod regroup;
mod similar;
mod skipping;

pub(super) use error_site::ErrorSite;
pub(crate) use habits::advise_on_habit;
pub(crate) use pascal::standard_pascal;
pub(crate) use regroup::regrouped_operands;
pub(crate) use similar::closest;
pub(crate) use skipping::spans_to_skip;
