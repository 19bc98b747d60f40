//! Large programs all of whose code is hot, in guarded and in C.
//!
//! Expressions use only `+`, `*`, `/` and `%` on natural numbers that stay small, so one text serves both.

use std::io::{self, Write};

use super::{Dialect, Random};

const MODULI: [usize; 4] = [1009, 4093, 8191, 10007];

/// A loop around a choice among `states` arms, as a lexer generator writes. Pseudo-random symbols drive it.
pub fn state_machine(dialect: Dialect, states: usize, out: &mut dyn Write) -> io::Result<()> {
    const SYMBOLS: usize = 10_000_000;
    let mut random = Random::new(4);
    let names = ["i", "seed", "symbol", "state", "sum"];
    open_main(dialect, &names, out)?;
    open_loop(dialect, SYMBOLS, out)?;
    writeln!(out, "seed = (seed * 1103515245 + 12345) % 2147483648; symbol = seed / 65536 % 64;")?;
    writeln!(out, "{}", if dialect == Dialect::Pila { "if" } else { "switch (state) {" })?;
    for state in 0..states {
        let action = format!("sum = (sum * {} + symbol) % {}", 2 + random.below(98), random.pick(&MODULI));
        // One way out of each state leads to the next, so that every state is reached.
        let (next, other, bound) = ((state + 1) % states, random.below(states), 8 + random.below(48));
        if dialect == Dialect::Pila {
            let separator = if state == 0 { "  " } else { "[]" };
            let transition =
                format!("if symbol < {bound}: {{ state = {next} }} [] true: {{ state = {other} }} endif");
            writeln!(out, "{separator} state == {state}: {{ {action}; {transition} }}")?;
        } else {
            writeln!(out, "case {state}: {action}; state = symbol < {bound} ? {next} : {other}; break;")?;
        }
    }
    writeln!(out, "{}", if dialect == Dialect::Pila { "endif;" } else { "}" })?;
    close_loop(dialect, out)?;
    close_main(dialect, &names, out)
}

/// One loop whose body is `statements` assignments.
pub fn long_loop(dialect: Dialect, statements: usize, out: &mut dyn Write) -> io::Result<()> {
    const TURNS: usize = 10_000;
    let mut random = Random::new(5);
    let names = ["i", "a", "b", "c", "d", "e", "f", "g", "h", "j", "k", "m", "n"];
    open_main(dialect, &names, out)?;
    open_loop(dialect, TURNS, out)?;
    for _ in 0..statements {
        let (target, [x, y]) = (random.pick(&names[1..]), [(); 2].map(|()| random.pick(&names)));
        writeln!(
            out,
            "{target} = ({target} + {x} * {} + {y}) % {};",
            2 + random.below(98),
            random.pick(&MODULI)
        )?;
    }
    close_loop(dialect, out)?;
    close_main(dialect, &names, out)
}

/// `count` procedures that are each called once, and loop for well under a millisecond.
pub fn briefly_hot(dialect: Dialect, count: usize, out: &mut dyn Write) -> io::Result<()> {
    let mut random = Random::new(6);
    let is_pila = dialect == Dialect::Pila;
    writeln!(
        out,
        "{}",
        if is_pila { "program variables total: int subprograms" } else { "#include <stdio.h>\nlong total;" }
    )?;
    for number in 0..count {
        if is_pila {
            let separator = if number == 0 { "" } else { ";" };
            writeln!(out, "{separator}subprogram work{number}() variables i: int; a: int; b: int {{")?;
        } else {
            writeln!(out, "void work{number}(void) {{ long i = 0, a = 0, b = 0;")?;
        }
        writeln!(out, "a = total;")?;
        open_loop(dialect, 2_000 + random.below(18_000), out)?;
        writeln!(out, "a = (a * {} + i) % {};", 2 + random.below(98), random.pick(&MODULI))?;
        writeln!(out, "b = b + a * {} + i / {};", 2 + random.below(98), 2 + random.below(14))?;
        close_loop(dialect, out)?;
        writeln!(out, "total = (a + b) % 1000003{} }}", if is_pila { "" } else { ";" })?;
    }
    writeln!(out, "{}", if is_pila { "{" } else { "int main(void) {" })?;
    for number in 0..count {
        writeln!(out, "work{number}();")?;
    }
    close_main(dialect, &["total"], out)
}

/// Declares variables that start as zero.
fn open_main(dialect: Dialect, variables: &[&str], out: &mut dyn Write) -> io::Result<()> {
    if dialect == Dialect::Pila {
        writeln!(out, "program variables {}: int {{", variables.join(": int; "))
    } else {
        writeln!(out, "#include <stdio.h>\nint main(void) {{ long {} = 0;", variables.join(" = 0, "))
    }
}

/// Prints the variables.
fn close_main(dialect: Dialect, variables: &[&str], out: &mut dyn Write) -> io::Result<()> {
    if dialect == Dialect::Pila {
        return writeln!(out, "write {} }}", variables.join("; write "));
    }
    for variable in variables {
        writeln!(out, "printf(\"%ld\\n\", {variable});")?;
    }
    writeln!(out, "return 0; }}")
}

fn open_loop(dialect: Dialect, turns: usize, out: &mut dyn Write) -> io::Result<()> {
    if dialect == Dialect::Pila {
        writeln!(out, "do i < {turns}: {{")
    } else {
        writeln!(out, "while (i < {turns}) {{")
    }
}

fn close_loop(dialect: Dialect, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", if dialect == Dialect::Pila { "i = i + 1 } enddo;" } else { "i = i + 1; }" })
}
