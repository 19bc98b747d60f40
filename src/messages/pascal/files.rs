//! The messages of failed operations on files.
