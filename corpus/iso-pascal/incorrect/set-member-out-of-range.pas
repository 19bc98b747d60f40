program p(output);
var small: set of 1..5; large: set of 1..200;
begin
  large := [2]; small := large;
  large := [2, 100]; small := large
end.
