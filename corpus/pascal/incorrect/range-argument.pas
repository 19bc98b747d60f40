procedure paint(shade: byte);
begin writeln(shade) end;
var n: integer;
begin
  n := 255; paint(n); paint(n + 1)
end.
