program p(output);
var n: integer;
begin
  n := 3;
  case n of 1, 2: writeln('small') end
end.
