uses sysutils;
begin
  writeln(StrToInt('12a'))
end.
