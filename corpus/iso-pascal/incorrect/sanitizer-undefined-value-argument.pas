program none(output);
type row = array[1..3] of integer;
var b: row;
procedure ignore(a: row); begin end;
begin ignore(b) end.
