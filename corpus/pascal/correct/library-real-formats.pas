{ Widths and decimals for each type of real, and the rounding of values just under a half. }
const
  values: array[1..12] of double =
    (0, -1, 0.5, 2.5, 0.15, 2.675, 1.005, 99.5, 123.456, 1e-5, 123456789012345678, 789.6499999999993);
var
  i: integer;
  d: double;
  s: single;
  e: extended;
  text: string;
begin
  for i := 1 to 12 do
  begin
    d := values[i];
    s := d;
    writeln(d, '|', d: 0, '|', d: 12, '|', d: 0: 0, '|', d: 8: 1, '|', d: 0: 2, '|', d: 0: 20);
    writeln(s, '|', s: 0, '|', s: 12, '|', s: 0: 2, '|', s: 0: 12);
  end;
  e := 0.1;
  writeln(e, pi, 3.14, e: 14, e: 0: 22);
  d := 1e300;
  writeln(d: 0: 2, '|', -d: 20: 2);
  str(d: 30, text);
  writeln(text, '|');
  str(-0.004: 7: 2, text);
  writeln(text, '|');
end.
