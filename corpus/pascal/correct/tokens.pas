program tokens.demo;
{ Comments { nest }, (* and the kinds do not mix }
const bell = ^G; line = 'it''s'#32#$41;
var a: array(.1..2.) of integer; &type: integer; r: real;
begin
  a(.1.) := $1F + &17 + %101; a[2] := 1 << 4 >> 1; // 51 and 8
  &type := 7; &type *= 2; r := 2. / 8;
  if &type = 14then writeln(a[1], ' ', a[2], ' ', ord(bell), ' ', line, ' ', r:4:2, ' ', -3 and 7)
end. What follows is not read.
