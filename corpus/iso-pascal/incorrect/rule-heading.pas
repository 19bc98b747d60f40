program p(data, input, input);
var input: text;
begin
  writeln(1);
  writeln(2)
end.
