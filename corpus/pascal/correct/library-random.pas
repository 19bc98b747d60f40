{ A seed gives Free Pascal's sequence. A bound of 64 bits, such as a sum, draws in another way than one of 32. }
uses math;
var
  i, bound: longint;
begin
  writeln(random(1000), ' ', randseed);
  for i := 1 to 2 do
  begin
    randseed := 42;
    bound := 999;
    writeln(random(bound));
    writeln(random(bound + 1));
    writeln(random: 0: 12);
    writeln(random(-3), ' ', random(0));
    writeln(randomrange(1000, 10));
    writeln(randg(0, 1): 0: 8);
  end;
  for i := 1 to 2000 do
    bound := random(maxlongint);
  writeln(bound);
end.
