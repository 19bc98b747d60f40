program none(output);
var a, b: array[1..3] of integer;
begin a := b end.
