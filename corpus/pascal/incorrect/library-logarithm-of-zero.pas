var x: real;
begin
  x := 0;
  writeln(ln(x))
end.
