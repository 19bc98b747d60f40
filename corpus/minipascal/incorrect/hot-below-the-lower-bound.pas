program p;
{ The index is still positive. }
var v: array[5..20000] of integer; i: integer;
begin i := 20000; while i > 0 do begin v[i] := i; i := i - 1 end end.
