//! Each construct's rules of names and types, and its code.
//!
//! A value's code comes before its use, and only its type is passed along. After an error a function still emits
//! something and gives the error type, so the translation goes on and its code is thrown away.

pub(super) mod calls;
pub(super) mod declarations;
pub(super) mod designators;
pub(super) mod operators;
pub(super) mod plain;
pub(super) mod statements;
pub(super) mod type_expressions;
