program p;
var three: array[1..3] of integer; four: array[1..4] of integer;
  tight: packed array[1..3] of integer; letters: array['a'..'c'] of integer;
procedure show(a: array[low..high: integer] of integer);
begin low := 1; show(a) end;
procedure both(var a, b: array[low..high: integer] of integer); begin a := b end;
procedure each(var a: array[i..j: integer] of integer; var b: array[k..l: integer] of integer);
begin a := b end;
begin
  both(three, four);
  show(tight);
  show(letters)
end.
