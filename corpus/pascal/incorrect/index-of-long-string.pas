var s: ansistring; i: integer;
begin
  s := 'abc'; i := 4;
  writeln(s[i])
end.
