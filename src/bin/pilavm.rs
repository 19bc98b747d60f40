//! The P-machine: `pila run` for P-code files, as a program of its own.

#[global_allocator]
static ALLOCATOR: pila::cli::Allocator = pila::cli::Allocator;

fn main() -> std::process::ExitCode {
    pila::cli::pilavm()
}
