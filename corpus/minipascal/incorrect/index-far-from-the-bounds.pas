program p;
{ Subtracting the lower bound from this index wraps round. }
var a: array[1..3] of integer; least: integer;
begin least := -9223372036854775807 - 1; write(a[least]) end.
