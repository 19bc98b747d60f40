//! The messages of the trace, the debugger and the sanitizer.
