program shapes(output);
type
  kinds = (circle, square);
  shape = record case kind: kinds of circle: (radius: integer); square: (side: integer) end;
var s: shape;
procedure grow(var n: integer);
begin s.kind := square; n := 2 end;
begin s.kind := circle; grow(s.radius) end.
