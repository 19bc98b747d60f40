program p; begin
write(false and (1 / 0 = 1)) end.
