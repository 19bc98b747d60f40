//! The messages of run-time errors.
