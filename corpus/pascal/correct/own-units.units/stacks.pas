unit Stacks;
interface
var count: integer;
procedure push(value: integer);
function pop: integer;
implementation
uses Journal;
var items: array[1..8] of integer;
procedure push(value: integer);
begin inc(count); items[count] := value end;
function pop: integer;
begin pop := items[count]; dec(count) end;
initialization
  count := 0; note('stacks start')
finalization
  note('stacks ' + 'end')
end.
