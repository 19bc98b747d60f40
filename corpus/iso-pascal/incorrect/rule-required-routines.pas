program p;
type shape = record case round: boolean of true: (); false: () end;
var s: ^shape; n: integer; b: boolean;
  loose: array[1..9] of char; tight: packed array[1..3] of integer;
begin
  n := trunc(n);
  n := ord(1.5);
  b := odd(1.5);
  new(s, 1);
  new(s, true, true);
  new(s, not false);
  pack(loose, 1, tight);
  unpack(loose, loose, 1)
end.
