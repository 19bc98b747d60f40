//! Spanish for the trace, the debugger and the sanitizer.
