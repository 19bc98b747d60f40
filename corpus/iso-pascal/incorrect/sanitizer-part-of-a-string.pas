program part(output);
var s: packed array[1..3] of char;
begin s[1] := 'a'; s[3] := 'c'; writeln(s) end.
