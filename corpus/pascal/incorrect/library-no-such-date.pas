uses sysutils;
begin
  writeln(EncodeDate(2023, 2, 29))
end.
