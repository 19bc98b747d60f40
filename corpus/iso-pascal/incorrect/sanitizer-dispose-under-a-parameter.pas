program held(output);
var p: ^integer;
procedure drop(var n: integer);
begin dispose(p) end;
begin new(p); drop(p^) end.
