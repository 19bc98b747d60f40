program p;
{ Booleans as values: stored, ordered, and compared in a chain. }
var i, count: integer; a, b: boolean; table: array[0..3] of boolean;
begin
  while i < 12000 do begin
    a := i mod 3 = 0;
    b := not a and (i mod 2 = 1) or table[i mod 4];
    table[(i + 1) mod 4] := a < b;
    if a = b <> (i mod 5 > 1) then count := count + 1; else if a >= b then count := count + 10000;
    i := i + 1
  end;
  write(count)
end.
