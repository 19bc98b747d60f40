//! Syntax errors, and working out what their author meant. None of this runs for a correct program.

mod advice;
mod pascal;
mod regroup;
mod similar;
mod surroundings;

pub(crate) use pascal::standard_pascal;
pub(crate) use regroup::regrouped_operands;
pub(crate) use similar::closest;
pub(super) use surroundings::Surroundings;
