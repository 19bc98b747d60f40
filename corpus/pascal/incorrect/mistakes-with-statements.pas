program p;
label 1;
var i: integer; x: real; table: array[1..i] of char; row: array[1..3] of char;
  name: string[300];
procedure leave(var k: integer); begin for k := 1 to 2 do goto 1 end;
begin
  for i := 1 to 10 do i := i + 2;
  for x := 1 to 2 do;
  case i of 1..5: ; 3: end;
  row[4] := 'a';
  break;
  1:
end.
