program shapes(output);
type
  kinds = (circle, square);
  shape = record case kind: kinds of circle: (radius: integer); square: (side: integer) end;
var p: ^shape;
begin new(p, circle); dispose(p) end.
