program p;
var a, b: integer; c: char;
begin
  if a > 0 and b > 0 then;
  if c = 'y' or c = 'Y' then;
  if a then;
  if 0 < a < 10 then;
  if c = 1 then
end.
