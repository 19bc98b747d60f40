{$mode objfpc}{$H+}
type
  person = record name: string; age, height: integer end;
  either = record case boolean of true: (i: longint); false: (j: longint) end;
var
  a, b: person; list: array of person; numbers: array of integer; long: string; e: either;
  letters: array[0..9] of char; flags: array[1..20] of boolean; c: char; i: integer; zero: integer = 0;
  hash: int64;

procedure give(var it: char);
begin it := 'g' end;

function older(p: person): person;
begin result := p; inc(result.age) end;

begin
  { Long strings and dynamic arrays start empty, and new elements as zero. }
  long := long + a.name + 'x'; setlength(numbers, length(numbers) + 2); write(long, numbers[1], zero);
  a.age := 1; b := older(a); setlength(list, 1); list[0] := b; write(list[0].age);
  letters[0] := 'h'; letters[1] := #0; give(c); give(letters[0]); write(letters, c);
  fillchar(flags, sizeof(flags), 0); write(flags[20]);
  e.i := 7; write(e.j);
  for i := 1 to 9 do if i = 4 then break;
  {$Q-} hash := high(int64); hash := hash + 1;
  writeln(i, hash < 0)
end.
