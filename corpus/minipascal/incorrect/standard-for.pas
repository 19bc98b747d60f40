program p; var i: integer;
begin for i := 1 to 10 do write(i) end.
