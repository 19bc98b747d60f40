program p; begin if true then if true then write(1);; else write(2) end.
