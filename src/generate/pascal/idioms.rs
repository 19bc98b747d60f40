//! Procedures that are written out in `idioms/`, with holes for random expressions.
//!
//! A file holds the blocks of procedures, or single statements, between lines of dashes. A line that starts with `#` is a
//! comment. The holes are:
//!
//! | Hole | What takes its place |
//! |---|---|
//! | `@i(1,9)`, `@k(1,9)` | an integer expression, or a constant, in that range |
//! | `@b`, `@c`, `@r`, `@s` | a boolean, a letter from `a` to `e`, a real of at most 4096, a string |
//! | `@{this~that}` | one of the alternatives |

use super::routines::Routine;
use super::{Block, Generator};

const STANDARD: &str = include_str!("idioms/standard.txt");
const ONLY_STANDARD: &str = include_str!("idioms/only-standard.txt");
const FREE_PASCAL: &str = include_str!("idioms/free-pascal.txt");
const LIBRARY: &str = include_str!("idioms/library.txt");
const CRT: &str = include_str!("idioms/crt.txt");

/// About how many statements an idiom has, and runs.
const STATEMENTS: u64 = 8;
const COST: u64 = 500;

fn blocks(file: &str) -> impl Iterator<Item = &str> {
    file.split("\n---\n").skip(1)
}

impl Generator {
    /// The text of a procedure that is then in scope, if one is wanted, and now and then otherwise.
    pub fn idiom(&mut self, is_wanted: bool) -> String {
        if !is_wanted && !self.random.one_in(3) {
            return String::new();
        }
        let block = if self.uses_crt {
            self.sampler(CRT)
        } else if self.uses_library {
            self.sampler(LIBRARY)
        } else {
            let own = if self.is_standard { ONLY_STANDARD } else { FREE_PASCAL };
            let suits = |block: &&str| !(self.is_delphi && block.contains("# Not in mode delphi."));
            let blocks: Vec<_> = blocks(STANDARD).chain(blocks(own)).filter(suits).collect();
            self.random.choose(blocks).expect("the files have blocks").to_owned()
        };
        let name = self.fresh_name("Idiom");
        let text = self.procedure_from(&name, &block);
        self.statements += STATEMENTS;
        self.routines.push(Routine::without_parameters(name, COST));
        text
    }

    /// The first block of a file, which is the start of a procedure, and some of the lines of its second.
    fn sampler(&mut self, file: &str) -> String {
        let mut blocks = blocks(file);
        let (start, lines) = (blocks.next().unwrap_or_default(), blocks.next().unwrap_or_default());
        let lines: Vec<&str> = lines.lines().collect();
        let chosen: String = (0..STATEMENTS).map(|_| format!("  {};\n", self.random.pick(&lines))).collect();
        format!("{start}\n{chosen}end;")
    }

    pub fn procedure_from(&mut self, name: &str, block: &str) -> String {
        // A hole may lie in a loop, so it calls no routine.
        let routines = std::mem::take(&mut self.routines);
        self.block = Block::new(1);
        let mut text = format!("procedure {name};\n");
        for line in block.lines().filter(|line| !line.starts_with('#')) {
            text += &(self.filled(line) + "\n");
        }
        self.routines = routines;
        text + "\n"
    }

    fn filled(&mut self, line: &str) -> String {
        let Some((before, hole)) = line.split_once('@') else { return line.into() };
        let (kind, rest) = hole.split_at(1);
        let (filling, rest) = match kind {
            "{" => {
                let (alternatives, rest) = rest.split_once('}').expect("the alternatives end");
                let chosen = self.random.choose(alternatives.split('~')).unwrap_or_default();
                (self.filled(chosen), rest)
            }
            "i" | "k" => {
                let (bounds, rest) = rest[1..].split_once(')').expect("the bounds end");
                let (low, high) = bounds.split_once(',').expect("there are two bounds");
                let [low, high] = [low, high].map(|bound| bound.parse().expect("a bound is an integer"));
                let value = if kind == "k" {
                    self.random.between(low, high).to_string()
                } else {
                    self.integer_within(low, high, 0)
                };
                (value, rest)
            }
            "b" => (self.condition(0), rest),
            "c" => (self.letter(0), rest),
            "r" => (self.small_real(0).text, rest),
            "s" => (self.text(0).text, rest),
            "@" => ("@".into(), rest),
            _ => unreachable!("no hole is `{kind}`"),
        };
        format!("{before}{filling}{}", self.filled(rest))
    }
}
