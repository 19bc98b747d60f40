program shapes(output);
type
  kinds = (circle, square);
  shape = record case kind: kinds of circle: (radius: integer); square: (side: integer) end;
var s: shape;
begin s.kind := circle; s.radius := 1; s.kind := square; s.kind := circle; writeln(s.radius) end.
