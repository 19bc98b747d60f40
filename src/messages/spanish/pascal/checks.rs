//! Spanish for failed run-time checks.
