//! Decides whether the interpreter's handlers may end in calls that must become jumps.
//!
//! Rust does not promise that. LLVM does it when optimising without debug assertions, on these targets.

use std::env;

fn main() {
    let is_one_of = |name: &str, values: &[&str]| env::var(name).is_ok_and(|value| values.contains(&&*value));
    if is_one_of("OPT_LEVEL", &["2", "3"])
        && is_one_of("CARGO_CFG_TARGET_ARCH", &["x86_64", "aarch64"])
        && is_one_of("CARGO_CFG_TARGET_FAMILY", &["unix"])
        && env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_none()
        && env::var_os("CARGO_CFG_FUZZING").is_none()
    {
        println!("cargo::rustc-cfg=tail_calls");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
