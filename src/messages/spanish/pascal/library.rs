//! Spanish for failures of the library's routines.
