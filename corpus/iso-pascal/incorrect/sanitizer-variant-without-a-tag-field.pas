program pun(output);
var r, copy: record case boolean of true: (i: integer); false: (c: char) end;
begin r.i := 65; copy := r; writeln(copy.c) end.
