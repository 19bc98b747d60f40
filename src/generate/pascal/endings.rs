//! The procedure `Finish`, which fails as asked in the middle of a hot loop.

use super::Generator;
use crate::generate::Ending;

impl Generator {
    /// Nothing if the program is to reach its end. Chance may give one of the endings that have no name.
    pub fn ending(&mut self, ending: Ending) -> String {
        // `n` counts down to 0 and beyond.
        let (common, extended): (&[&str], &[&str]) = match ending {
            Ending::Chance if self.random.one_in(4) => match self.is_standard {
                true => (&["if n < 1 then case n of 0: Mix(0) end"], &[]),
                false => (&[], &["{$C+} assert(n > 0, 'too small')", "if n = 0 then halt(3)"]),
            },
            Ending::Normal | Ending::Chance => return String::new(),
            Ending::DivisionByZero => (&["Mix(1000 div n)", "Mix(trunc(1000 / n))"], &["Mix(1000 mod n)"]),
            Ending::NotPositive => (&["Mix(1000 mod (2 * n - 1))"], &[]),
            Ending::DoesNotFit => (
                &["small := n; Mix(small)", "if n < 0 then Mix(trunc(n * 1e30))"],
                &[
                    "big := high(int64) - n; Mix(big)",
                    "big := low(int64) + n; Mix(big)",
                    "natural := n",
                    "Mix(round(sqrt(n)))",
                ],
            ),
            Ending::OutOfRange => (
                &["cells[n] := n; Mix(cells[n])", "flags[n] := odd(n)"],
                &["setlength(list, 50); list[n] := n", "chars := stringofchar('x', 50); chars[n] := 'y'"],
            ),
            Ending::NullPointer => (&["if n = 0 then p := nil; p^ := n"], &[]),
            Ending::Deleted => (&["if n = 0 then dispose(q); p^ := n"], &[]),
            Ending::Input => (&["read(small); Mix(small); if eof then get(input)"], &[]),
            Ending::StackOverflow => (&["if n = 0 then Descend(0)"], &[]),
            Ending::OutOfMemory => {
                (&["while n = 0 do new(block)"], &["while n = 0 do chars := chars + chars + 'x'"])
            }
        };
        let statement = self.random.pick(&[common, if self.is_standard { &[] } else { extended }].concat());
        let extended = if self.is_standard { "" } else { EXTENDED_VARIABLES };
        self.procedure_from("Finish", &format!("{VARIABLES}{extended}{START}    {statement};\n  end;\nend;"))
    }
}

const VARIABLES: &str = "\
type
  Large = array[1..100000] of real;
var
  n: Wide; small: 0..100; p, q: ^Wide; block: ^Large;
  cells: array[0..50] of Wide; flags: array[0..50] of boolean;
";

const EXTENDED_VARIABLES: &str = "  big: int64; natural: qword; list: array of Wide; chars: ansistring;\n";

const START: &str = "  procedure Descend(depth: Wide);
  begin
    if depth >= 0 then Descend(depth + 1);
    Mix(depth);
  end;
begin
  new(p); q := p;
  for n := @k(1,40) downto -2 do begin
";
