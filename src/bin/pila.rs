//! The `pila` command.

fn main() {}
