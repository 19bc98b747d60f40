program p; begin if true then if false then write(1); else write(2); write(3) end.
