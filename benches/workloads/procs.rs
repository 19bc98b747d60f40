//! Many guarded subprograms, each with a short loop and branches, each called once.
//!
//! Expressions use only `+`, `*` and `%` on small natural numbers, so one text serves every language.

use std::io::{self, Write};

use super::{Dialect, Random};

const CALLS_PER_OUTPUT: usize = 100;

/// The parts in which one subprogram differs from the next.
struct Body {
    start: usize,
    conditions: [String; 2],
    updates: [String; 3],
}

/// Writes a program of `count` subprograms. Each takes the result of the one before.
pub fn write(dialect: Dialect, count: usize, out: &mut dyn Write) -> io::Result<()> {
    let mut random = Random::new(2);
    let (opening, main, closing) = match dialect {
        Dialect::Pila => ("program\nvariables total: int\nsubprograms\n", "{\n", "  write total\n}\n"),
        Dialect::C => (
            "#include <stdio.h>\n",
            "int main(void) {\n  long total = 0;\n",
            "  printf(\"%ld\\n\", total);\n  return 0;\n}\n",
        ),
        Dialect::Lua | Dialect::LuaJit => ("", "local total = 0\n", "print(total)\n"),
    };
    out.write_all(opening.as_bytes())?;
    for number in 1..=count {
        Body::new(&mut random).write(dialect, number, out)?;
        writeln!(out, "{}", if dialect == Dialect::Pila && number < count { ";" } else { "" })?;
    }
    out.write_all(main.as_bytes())?;
    for number in 1..=count {
        let turns = 4 + random.below(12);
        let (call, output) = match dialect {
            Dialect::Pila => (format!("  step{number}({turns}, total);"), "  write total;"),
            Dialect::C => {
                (format!("  total = step{number}({turns}, total);"), "  printf(\"%ld\\n\", total);")
            }
            Dialect::Lua | Dialect::LuaJit => {
                (format!("total = step{number}({turns}, total)"), "print(total)")
            }
        };
        writeln!(out, "{call}")?;
        if number % CALLS_PER_OUTPUT == 0 {
            writeln!(out, "{output}")?;
        }
    }
    out.write_all(closing.as_bytes())
}

impl Body {
    fn new(random: &mut Random) -> Self {
        Self {
            start: random.below(1000),
            conditions: std::array::from_fn(|_| condition(random)),
            updates: std::array::from_fn(|_| update(random)),
        }
    }

    fn write(&self, dialect: Dialect, number: usize, out: &mut dyn Write) -> io::Result<()> {
        let Self { start, conditions: [first, second], updates: [one, two, three] } = self;
        match dialect {
            Dialect::Pila => write!(
                out,
                "subprogram step{number}(n: int, & result: int)
variables i: int; a: int; b: int
{{
  a = result; b = n + {start};
  do i < n: {{
    if {first}: {{ {one} }}
    [] {second}: {{ {two} }}
    [] true: {{ {three} }}
    endif;
    i = i + 1
  }} enddo;
  if a > b: {{ result = a - b }} [] true: {{ result = a + b }} endif
}}"
            ),
            Dialect::C => write!(
                out,
                "static long step{number}(long n, long a) {{
  long b = n + {start};
  for (long i = 0; i < n; i++) {{
    if ({first}) {one};
    else if ({second}) {two};
    else {three};
  }}
  return a > b ? a - b : a + b;
}}"
            ),
            Dialect::Lua | Dialect::LuaJit => write!(
                out,
                "function step{number}(n, a)
  local b = n + {start}
  for i = 0, n - 1 do
    if {first} then {one}
    elseif {second} then {two}
    else {three} end
  end
  if a > b then return a - b else return a + b end
end"
            ),
        }
    }
}

fn condition(random: &mut Random) -> String {
    let (x, y) = random.pick(&[("a", "b"), ("b", "a")]);
    match random.below(3) {
        0 => format!("({x} + i) % {} == 0", 2 + random.below(4)),
        1 => format!("{x} + {} < {y}", random.below(1000)),
        _ => format!("{x} % {} > i + {}", 10 + random.below(20), random.below(10)),
    }
}

fn update(random: &mut Random) -> String {
    let (x, y) = random.pick(&[("a", "b"), ("b", "a")]);
    let factor = 2 + random.below(98);
    let sum = match random.below(3) {
        0 => format!("{x} * {factor} + {y} + i"),
        1 => format!("{x} + {y} * (i + {factor})"),
        _ => format!("({x} + {factor}) * ({y} + n) + i"),
    };
    format!("{x} = ({sum}) % {}", random.pick(&[1009, 4093, 8191, 10007]))
}
