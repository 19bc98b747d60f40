//! Chooses, by the target, how the interpreter dispatches and how the three programs are linked.

use std::env;
use std::path::Path;
use std::process::Command;

fn main() {
    if makes_tail_calls() {
        println!("cargo::rustc-cfg=tail_calls");
    }
    if is_native_x86_64_gnu_linux() && env::var_os("CARGO_FEATURE_CLI").is_some() {
        link_for_quick_start();
    }
    println!("cargo::rerun-if-changed=build.rs");
}

fn is_one_of(name: &str, values: &[&str]) -> bool {
    env::var(name).is_ok_and(|value| values.contains(&&*value))
}

/// Whether the interpreter's handlers may end in calls that must become jumps.
///
/// Rust does not promise that. LLVM does it when optimising without debug assertions, on these targets.
fn makes_tail_calls() -> bool {
    is_one_of("OPT_LEVEL", &["2", "3"])
        && is_one_of("CARGO_CFG_TARGET_ARCH", &["x86_64", "aarch64"])
        && is_one_of("CARGO_CFG_TARGET_FAMILY", &["unix"])
        && env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_none()
        && env::var_os("CARGO_CFG_FUZZING").is_none()
}

fn is_native_x86_64_gnu_linux() -> bool {
    ["TARGET", "HOST"].iter().all(|name| is_one_of(name, &["x86_64-unknown-linux-gnu"]))
}

/// Spares the dynamic loader and the kernel work that would otherwise be much of a short run.
fn link_for_quick_start() {
    let is_static =
        env::var("CARGO_CFG_TARGET_FEATURE").is_ok_and(|features| features.contains("crt-static"));
    if is_static {
        return;
    }
    // At a fixed address, Cranelift's tables need none of their thousands of relocations. The libraries, the
    // stacks, the heap and native code are still placed at random.
    println!("cargo::rustc-link-arg-bins=-no-pie");
    // With the unwinder linked in, libgcc_s is not loaded.
    if has_static_unwinder() {
        println!("cargo::rustc-link-arg-bins=-Wl,--whole-archive,-l:libgcc_eh.a,--no-whole-archive");
    }
    // The toolchain's own linkers take this script. One that the user has chosen, such as mold, may not.
    let has_flags = env::var_os("CARGO_ENCODED_RUSTFLAGS").is_some_and(|flags| !flags.is_empty());
    if !has_flags && env::var_os("RUSTC_LINKER").is_none() && !is_one_of("OPT_LEVEL", &["0"]) {
        const SCRIPT: &str = "src/bin/entry/order.ld";
        let root = env::var("CARGO_MANIFEST_DIR").expect("Cargo sets it");
        println!("cargo::rustc-link-arg-bins=-T{root}/{SCRIPT}");
        println!("cargo::rerun-if-changed={SCRIPT}");
    }
}

fn has_static_unwinder() -> bool {
    let linker = env::var_os("RUSTC_LINKER").unwrap_or_else(|| "cc".into());
    let Ok(answer) = Command::new(linker).arg("-print-file-name=libgcc_eh.a").output() else { return false };
    Path::new(String::from_utf8_lossy(&answer.stdout).trim()).is_file()
}
