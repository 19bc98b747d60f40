program held(output);
type cell = record n: integer end;
var p: ^cell;
begin new(p); with p^ do begin n := 1; dispose(p) end end.
