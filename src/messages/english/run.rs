//! English for run-time errors.
