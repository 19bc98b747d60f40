program p;
var p: ^integer; n, m: integer;
begin
  new(p);
  p
  ^ := 14;
  { No name touches these, and a keyword is no name. }
  n := p
  ^ m := p
  ^div 2;
  write(n); write(m);
  { A name touches this one, but it is not first on its line. }
  n := p^m := 1;
  write(n + m)
end.
