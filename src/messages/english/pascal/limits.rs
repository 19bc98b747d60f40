//! English for programs that are too large for the machine.
