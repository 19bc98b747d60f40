var total: longint;
begin total := 2000000000; total := total * 2 end.
