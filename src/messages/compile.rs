//! The messages of compile errors and their help.
