program p;
var total: integer;
procedure sum(n, step: integer; var into: integer);
  procedure add; begin into := into + n end;
begin if n > 0 then begin add; sum(n - step, step, into) end end;
begin total := 0; sum(10, 3, total); write(total) end.
