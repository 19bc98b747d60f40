program p; var a: array[0..3] of integer; begin
a[-5] := 1 end.
