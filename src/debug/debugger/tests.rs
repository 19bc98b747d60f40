//! The debugger on a screen in memory.
