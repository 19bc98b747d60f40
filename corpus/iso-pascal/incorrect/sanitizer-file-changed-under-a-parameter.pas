program held(output);
var f: file of integer;
procedure send(var n: integer);
begin n := 1; put(f) end;
begin rewrite(f); send(f^) end.
