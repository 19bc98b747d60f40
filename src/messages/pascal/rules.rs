//! The messages of mistakes in names, types and statements.
