program shapes(output);
type
  kinds = (circle, square);
  shape = record case kind: kinds of circle: (radius: integer); square: (side: integer) end;
var s: shape;
begin s.radius := 1 end.
