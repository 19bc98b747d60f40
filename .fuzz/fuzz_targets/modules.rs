//! The engines, on random P-code that is valid by construction.
#![no_main]

libfuzzer_sys::fuzz_target!(|seed: u64| pila::fuzzing::module(seed));
