program p; var r: real;
begin WriteLn('it''s a string'); readln(r) end.
