//! English for failed run-time checks.
