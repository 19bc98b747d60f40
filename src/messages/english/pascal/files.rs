//! English for failed operations on files.
