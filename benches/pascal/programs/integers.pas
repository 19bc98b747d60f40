{ Reads a count, then reads and writes that many integers. }
program Integers;
var
  count, i, n: longint;
begin
  readln(count);
  for i := 1 to count do
  begin
    readln(n);
    writeln(n)
  end
end.
