program past(output);
var f: file of integer;
begin rewrite(f); write(f, 1); reset(f); get(f); writeln(f^) end.
