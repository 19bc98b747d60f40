//! The front end of iso-pascal.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| pila::fuzzing::front_end(pila::Language::IsoPascal, bytes));
