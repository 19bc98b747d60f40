//! Pairs of guarded programs that do the same work. One of each pair is padded with code that never or hardly runs.

use std::io::{self, Write};

use super::Dialect;

/// The padding of the plain program of a pair.
pub const PLAIN: usize = 1;
/// The padding of the other.
pub const PADDED: usize = 700;

const TURNS: usize = 100_000_000;

/// A hot loop with a long arm that is never taken.
pub fn long_arm(_: Dialect, padding: usize, out: &mut dyn Write) -> io::Result<()> {
    let body = format!("s = s + i * 3; if i < 0: {{ {} }} endif", filler(padding));
    program(out, "", "", &counted_loop(TURNS, &body))
}

/// A hot procedure with a long arm that is never taken.
pub fn long_callee(_: Dialect, padding: usize, out: &mut dyn Write) -> io::Result<()> {
    let cold = filler(padding);
    let step = format!(
        "subprograms subprogram step(n: int) {{ if n >= 0: {{ s = s + n }} [] true: {{ {cold} }} endif }}"
    );
    program(out, "", &step, &counted_loop(TURNS, "step(i)"))
}

/// A hot procedure whose cold arm uses many globals, in a loop.
pub fn many_variables(_: Dialect, padding: usize, out: &mut dyn Write) -> io::Result<()> {
    let count = padding / 7 + 1;
    let globals = joined(count, "", |k| format!("; g{k}: int"));
    let cold = joined(count, "; ", |k| format!("g{k} = g{k} + g{}", (k + 1) % count));
    let step = format!(
        "subprograms subprogram step(n: int) variables k: int subprograms subprogram note() {{ write n }}
  {{ s = s + 1; if n < 0: {{ do k < 3: {{ {cold}; k = k + 1 }} enddo; note() }} endif }}"
    );
    program(out, &globals, &step, &counted_loop(TURNS, "step(i)"))
}

/// A huge loop of three turns, which could keep the compiler from the tiny hot loop that follows it.
pub fn busy_compiler(_: Dialect, padding: usize, out: &mut dyn Write) -> io::Result<()> {
    let cold = joined(padding * 30, "; ", |k| {
        format!("if z % {} == 1: {{ z = z * {} + j }} endif", k + 2, k + 1000)
    });
    let (inner, last) = (counted_loop(3_000_000, "s = s + i"), counted_loop(TURNS, "s = s * 3 + i"));
    program(
        out,
        "",
        "",
        &format!("do j < 3: {{ if j < 0: {{ {cold} }} endif; {inner}; j = j + 1 }} enddo; {last}"),
    )
}

/// A choice among many values of one variable. Here all of the padding runs.
pub fn many_arms(_: Dialect, padding: usize, out: &mut dyn Write) -> io::Result<()> {
    let count = padding + 3;
    let arms = joined(count, " [] ", |k| format!("j == {k}: {{ s = s * 3 + {k} }}"));
    program(out, "", "", &counted_loop(TURNS / 10, &format!("j = i / 1024 % {count}; if {arms} endif")))
}

fn program(out: &mut dyn Write, more_globals: &str, subprograms: &str, body: &str) -> io::Result<()> {
    writeln!(
        out,
        "program variables i: int; j: int; s: int; z: int{more_globals}\n{subprograms}\n{{ {body}; write s }}"
    )
}

fn counted_loop(turns: usize, body: &str) -> String {
    format!("i = 0; do i < {turns}: {{ {body}; i = i + 1 }} enddo")
}

fn filler(statements: usize) -> String {
    joined(statements, "; ", |k| format!("z = z * {} + i", k + 3))
}

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}
