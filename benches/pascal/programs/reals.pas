{ Reads a count, then reads and writes that many reals. }
program Reals;
var
  count, i: longint;
  x: double;
begin
  readln(count);
  for i := 1 to count do
  begin
    readln(x);
    writeln(x:0:5)
  end
end.
