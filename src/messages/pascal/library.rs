//! The messages of failures of the library's routines.
