//! The messages of refusals of an object file.
