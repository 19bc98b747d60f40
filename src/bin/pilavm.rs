//! The P-machine: `pila run` for P-code files, as a program of its own.

#![cfg(not(test))]
#![no_main]

mod entry;

const PROGRAM: pila::cli::Main = pila::cli::pilavm_main;
