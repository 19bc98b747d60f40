program p;
var a: array[0..2] of integer; b: array[1..3] of integer; c: array[-1..-2] of boolean; p: ^integer;
begin a := b; ^a[0] := 1; write(^p = nil) end.
