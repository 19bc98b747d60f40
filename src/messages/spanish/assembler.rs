//! Spanish for errors in P-code text.
