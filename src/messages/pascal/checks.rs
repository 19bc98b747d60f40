//! The messages of failed run-time checks.
