var p: ^integer;
procedure drop(var n: integer);
begin dispose(p); n := 1 end;
begin new(p); drop(p^) end.
