program p;
var n: integer; big: longint; c: char;
begin
  inc(n);
  n := integer(c);
  n := n and 1;
  n := not n
end.
