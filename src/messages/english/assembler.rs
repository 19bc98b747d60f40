//! English for errors in P-code text.
