//! Spanish for run-time errors.
