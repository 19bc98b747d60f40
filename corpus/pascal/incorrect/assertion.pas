{$assertions on}
var n: integer;
begin
  n := 1; assert(n = 1);
  assert(n = 2, 'n is two')
end.
