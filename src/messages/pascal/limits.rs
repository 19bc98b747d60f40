//! The messages of programs that are too large for the machine.
