program p; begin write(1, 2) end.
