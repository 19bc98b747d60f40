{ Units start in order, and end in the opposite one, also after `halt`. }
uses Stacks, Journal;
{$I greeting.inc}
begin
  greet;
  push(4); push(5);
  writeln(pop, pop, ' ', Stacks.count, ' ', entries);
  halt;
  writeln('not reached')
end.
