program p;
{ Words that are never read are no error, whatever they are. }
var n: integer; b: boolean;
begin read(n); read(b); write(n); write(b) end.
