program p(output);
type log = record lines: text end; colour = (red, green);
var a, b: log; numbers: file of integer; n: integer; c: colour;
procedure take(f: text); begin end;
begin
  a := b;
  writeln(numbers, 1);
  write(numbers, n:3);
  write(output);
  write(c);
  write(n:3:1);
  page(numbers)
end.
