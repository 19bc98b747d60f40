var seen: array[1..10] of boolean; i: integer;
procedure mark(var flag: boolean);
begin flag := true end;
begin
  i := 11; mark(seen[i])
end.
