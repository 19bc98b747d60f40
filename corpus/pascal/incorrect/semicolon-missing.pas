var n: integer;
begin
  n := 1
  writeln(n)
end.
