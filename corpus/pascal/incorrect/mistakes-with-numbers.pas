program p;
var n, total: integer; mean: real; s: string; c: char;
begin
  n := mean;
  n := total / 2;
  n := mean mod 2;
  n := 40000;
  n := total div 0;
  n := s;
  s := n;
  c := 'ab';
  n := n^;
  writeln(n:5:2)
end.
