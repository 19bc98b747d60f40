var s: ansistring;
begin writeln(s[1]) end.
