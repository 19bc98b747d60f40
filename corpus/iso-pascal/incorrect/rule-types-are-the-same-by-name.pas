program p;
var a: array[1..3] of integer; b: array[1..3] of integer;
  x: ^integer; y: ^integer;
  loose: set of char; tight: packed set of char;
  small: 1..10;
procedure change(var n: integer); begin n := 0 end;
begin
  a := b;
  if x = y then;
  loose := tight;
  loose := loose + tight;
  change(small)
end.
