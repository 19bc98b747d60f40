{$mode delphi}
{ In this mode an enumeration takes one byte, and its ordinal is signed. }
type size = (small, medium, large);
var s: size;
begin
  s := large;
  writeln(not ord(s), ' ', ord(s) + ord(s) - 5, ' ', sizeof(s))
end.
