program p; var q: ^array[1..10000000] of integer;
begin while true do new(q) end.
