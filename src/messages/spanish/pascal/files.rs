//! Spanish for failed operations on files.
