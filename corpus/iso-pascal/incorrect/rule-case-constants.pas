program p;
const first = 1;
var n: integer; x: real;
begin
  case n of 1, 2: ; first: ; 'a': ; n: end;
  case x of 1: end
end.
