//! The translator: `pila build` as a program of its own.

#![cfg(not(test))]
#![no_main]

mod entry;

const PROGRAM: pila::cli::Main = pila::cli::pilac_main;
