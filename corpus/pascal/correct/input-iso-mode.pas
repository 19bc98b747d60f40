{$mode iso}
{ A number ends where its digits do, a line end is a space, and a string is cut to its field. }
program iso(input, output);
var i: integer; r: real; c: char;
begin
  read(i, c, r); writeln(i, c, r, r:8:2);
  read(c); write(c, input^); get(input); writeln(eoln, eof);
  read(c); writeln(ord(c));
  read(c); writeln(c:2, 'abc':2, true:2, false:7, eof)
end.
