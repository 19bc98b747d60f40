program p(output);
var digit: 0..9; n: integer;
begin
  n := 10;
  for digit := n to 5 do writeln('never');
  for digit := 5 to n do writeln('not reached')
end.
