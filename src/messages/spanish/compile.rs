//! Spanish for compile errors and their help.
