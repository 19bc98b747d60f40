var seen: array[1..8] of boolean;
begin seen[1] := true; seen[3] := true; writeln(seen[2]) end.
