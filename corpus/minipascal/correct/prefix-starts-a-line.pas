program p;
var p: ^integer; pp: ^^integer; a: array[1..2] of integer; n, m: integer;
begin
  new(p); new(pp); m := 3; a[1] := 0;
  n := m
  ^p := 10
  write(n + ^p);
  pp^ := p
  ^^pp := 20
  write(^p);
  n := a[1]
  { a comment before it } ^p := 30
  write(^p);
  n := p^
  ^p := 40
  write(n + ^p)
end.
