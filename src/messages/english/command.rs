//! English for the command line's reports.
