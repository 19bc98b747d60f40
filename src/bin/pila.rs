//! Compiles, runs, shows and debugs programs.

#[global_allocator]
static ALLOCATOR: pila::cli::Allocator = pila::cli::Allocator;

fn main() -> std::process::ExitCode {
    pila::cli::pila()
}
