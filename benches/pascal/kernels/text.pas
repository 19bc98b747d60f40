{ The library's routines on long strings: a line of numbers is built, split and edited. }
program Editing;
{$mode objfpc}{$H+}
uses sysutils;

function Reversed(const s: string): string;
var
  i: integer;
begin
  Result := s;
  for i := 1 to length(s) do Result[i] := s[length(s) + 1 - i]
end;

var
  line, field: string;
  pass, i, comma, palindromes: integer;
  sum: int64;
begin
  sum := 0; palindromes := 0;
  for pass := 1 to 60000 do
  begin
    line := '';
    for i := 1 to 20 do line := line + IntToStr(pass * i mod 9973) + ',';
    insert('7', line, 1 + pass mod 10);
    repeat
      comma := pos(',', line);
      field := copy(line, 1, comma - 1);
      delete(line, 1, comma);
      if field = Reversed(field) then inc(palindromes);
      sum := sum + StrToInt(field)
    until line = ''
  end;
  writeln(sum, ' ', palindromes)
end.
