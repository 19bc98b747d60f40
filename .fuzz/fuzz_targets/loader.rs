//! The loader and verifier, and the engines on whatever they accept.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    pila::fuzzing::loader(bytes);
});
