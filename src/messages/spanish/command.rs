//! Spanish for the command line's reports.
