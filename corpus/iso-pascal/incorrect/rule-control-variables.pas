program p(input);
var i, j: integer; x: real;
procedure change(var n: integer); begin n := 0 end;
procedure threaten; begin j := 0 end;
procedure count(n: integer);
begin
  for n := 1 to 2 do;
  for j := 1 to 2 do
end;
begin
  for i := 1 to 2 do begin
    i := 3;
    change(i);
    read(i);
    for i := 1 to 2 do
  end;
  for j := 1 to 2 do;
  for x := 1 to 2 do
end.
