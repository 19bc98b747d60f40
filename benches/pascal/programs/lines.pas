{ Copies its input line by line. }
program Lines;
var
  line: string;
begin
  while not eof do
  begin
    readln(line);
    writeln(line)
  end
end.
