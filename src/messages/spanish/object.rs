//! Spanish for refusals of an object file.
