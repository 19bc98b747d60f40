program bounds(output);
var v: array[5..7] of integer;
procedure clear(var a: array[low..high: integer] of integer);
begin a[high + 1] := 0 end;
begin clear(v) end.
