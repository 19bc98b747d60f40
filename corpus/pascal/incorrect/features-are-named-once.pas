program p;
var n: integer; a, b: ^integer;
procedure any(var x); begin end;
begin
  a := @n;
  b := @n;
  a := b + 1;
  a := b + 2
end.
