//! English for compile errors and their help.
