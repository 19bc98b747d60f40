program after(output);
var i, sum: integer;
begin sum := 0; for i := 1 to 3 do sum := sum + i; writeln(i) end.
