program p; var n: integer;
begin read(n) end.
