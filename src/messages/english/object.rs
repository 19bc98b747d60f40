//! English for refusals of an object file.
