program p;
{ The test of the index does not protect the other operand. }
var v: array[1..20000] of integer; i: integer;
begin i := 1; while (i <= 20000) and (v[i] = 0) do i := i + 1 end.
