//! The messages of errors in P-code text.
