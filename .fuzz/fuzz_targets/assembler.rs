//! The assembler, and the engines on whatever it accepts.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| pila::fuzzing::assembler(bytes));
