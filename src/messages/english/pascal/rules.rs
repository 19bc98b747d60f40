//! English for mistakes in names, types and statements.
