program shapes(output);
type
  kinds = (circle, square);
  shape = record case kind: kinds of circle: (radius: integer); square: (side: integer) end;
var p: ^shape; s: shape;
begin new(p, circle); p^.kind := circle; p^.radius := 1; s := p^ end.
