program p;
var a, A: integer; b: boolean; c: array[3..0] of integer;
begin a := b; while a do z := 1; b := b + b end.
