//! The messages of the command line's reports.
