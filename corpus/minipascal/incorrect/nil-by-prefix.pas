program p; var a: array[1..2] of ^integer;
begin new(a[1]); write(^a[1]); write(^a[2]) end.
