//! A large Pascal program: many functions of mixed statements, each called once.
//!
//! Every value stays a small natural number, so the result is the same with and without checks.

use std::io::{self, Write};

use super::{Dialect, Random};

/// The statements of one function, counting those within others.
const STATEMENTS_PER_FUNCTION: usize = 50;
const FUNCTIONS_PER_OUTPUT: usize = 100;

const DECLARATIONS: &str = "program Large;
type
  Point = record x, y: longint end;
var
  table: array[0..63] of longint;
  place: Point;
  seen: set of 0..63;
  title: string[20];
  total: longint;
";

/// Writes a program of about `statements` statements. Pila and Free Pascal read the same text.
pub fn write(_: Dialect, statements: usize, out: &mut dyn Write) -> io::Result<()> {
    let mut random = Random::new(4);
    let groups = statements / (STATEMENTS_PER_FUNCTION * FUNCTIONS_PER_OUTPUT);
    out.write_all(DECLARATIONS.as_bytes())?;
    for group in 0..groups {
        let numbers = group * FUNCTIONS_PER_OUTPUT..(group + 1) * FUNCTIONS_PER_OUTPUT;
        for number in numbers.clone() {
            function(&mut random, number, out)?;
        }
        writeln!(out, "\nprocedure Group{group};\nbegin")?;
        for number in numbers {
            writeln!(out, "  total := Step{number}(total, {});", random.below(1000))?;
        }
        writeln!(out, "  writeln(total, ' ', title)\nend;")?;
    }
    writeln!(out, "\nbegin")?;
    (0..groups).try_for_each(|group| writeln!(out, "  Group{group};"))?;
    writeln!(out, "end.")
}

fn function(random: &mut Random, number: usize, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\nfunction Step{number}(a, b: longint): longint;\nvar\n  i: longint;\nbegin")?;
    // The result's assignment and the call are two.
    let mut written = 2;
    while written < STATEMENTS_PER_FUNCTION {
        let (text, statements) = statement(random);
        writeln!(out, "  {text};")?;
        written += statements;
    }
    writeln!(out, "  Step{number} := (a + b) mod 10007\nend;")
}

/// A statement, and how many it counts for.
fn statement(random: &mut Random) -> (String, usize) {
    let (x, y) = random.pick(&[("a", "b"), ("b", "a")]);
    let small = random.below(64);
    match random.below(12) {
        0 => (format!("if {x} > {y} + {small} then {} else {}", update(random), update(random)), 3),
        1 => (format!("for i := 1 to {} do {x} := ({x} + table[i] * i) mod 4093", 2 + small % 4), 2),
        2 => {
            let arms = [update(random), update(random), update(random)];
            (format!("case {x} mod 8 of 0: {}; 1..3: {} else {} end", arms[0], arms[1], arms[2]), 4)
        }
        3 => (format!("table[{x} mod 64] := {y} + {small}"), 1),
        4 => (format!("place.{} := {x} div {}", random.pick(&["x", "y"]), 1 + small), 1),
        5 => (format!("if {x} mod 64 in seen then exclude(seen, {small}) else include(seen, {small})"), 3),
        6 => {
            (format!("if length(title) < 20 then title := title + chr(97 + {x} mod 26) else title := ''"), 3)
        }
        _ => (update(random), 1),
    }
}

fn update(random: &mut Random) -> String {
    let (x, y) = random.pick(&[("a", "b"), ("b", "a")]);
    let term = match random.below(3) {
        0 => y.to_owned(),
        1 => format!("place.{}", random.pick(&["x", "y"])),
        _ => format!("table[{}]", random.below(64)),
    };
    format!("{x} := ({x} * {} + {term}) mod {}", 2 + random.below(98), random.pick(&[1009, 4093, 8191]))
}
