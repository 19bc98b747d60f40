program p;
type pair = record a, b: integer end; link = ^pair;
var n: integer;
function silent: integer; begin end;
function whole: pair; var x: pair; begin whole := x end;
function made: link; begin made := nil; made^.a := 1 end;
function later(x: integer): integer; forward;
function later(x: integer): integer; begin later := x end;
procedure absent; forward;
begin
  later(1);
  later := 2;
  n := absent
end.
