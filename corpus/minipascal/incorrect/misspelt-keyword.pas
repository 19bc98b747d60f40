program p;
begin whiel (true) do write(1) end.
