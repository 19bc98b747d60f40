//! The translator: `pila build` as a program of its own.

#[global_allocator]
static ALLOCATOR: pila::cli::Allocator = pila::cli::Allocator;

fn main() -> std::process::ExitCode {
    pila::cli::pilac()
}
