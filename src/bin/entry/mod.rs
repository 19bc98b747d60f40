//! What the three programs share: the allocator, and a `main` that the C library calls.
//!
//! Rust's own `main` first reads `/proc/self/maps` to report stack overflows, which is a tenth of a short run.

use std::ffi::{CStr, OsString, c_char, c_int};
use std::os::unix::ffi::OsStringExt;
use std::{panic, slice};

#[global_allocator]
static ALLOCATOR: pila::cli::Allocator = pila::cli::Allocator;

/// The status with which a Rust program ends after a panic.
const PANICKED: u8 = 101;

#[unsafe(no_mangle)]
unsafe extern "C" fn main(count: c_int, words: *const *const c_char) -> c_int {
    // SAFETY: the C library passes `count` strings, each ending in a zero byte.
    let arguments: Vec<OsString> = unsafe {
        let words = slice::from_raw_parts(words, count as usize);
        words.iter().map(|&word| OsString::from_vec(CStr::from_ptr(word).to_bytes().to_vec())).collect()
    };
    panic::catch_unwind(|| super::PROGRAM(&arguments)).unwrap_or(PANICKED).into()
}
