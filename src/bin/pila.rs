//! Compiles, runs, shows and debugs programs.

#![cfg(not(test))]
#![no_main]

mod entry;

const PROGRAM: pila::cli::Main = pila::cli::pila_main;
