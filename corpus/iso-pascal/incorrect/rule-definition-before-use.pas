program p;
const one = 1;
type t = integer; node = char;
  r = record first: t; t: char end;
  s = record next: ^node; node: integer end;
procedure a;
const two = one; one = 2;
begin end;
procedure b;
  procedure inner; begin a end;
  procedure a; begin end;
begin end;
procedure c(x: t; t: char);
begin end;
procedure d;
type t = array[1..2] of t;
begin end;
begin end.
