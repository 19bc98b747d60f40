program InsertionSort;
{ Reads a count of at most 50 and that many integers, and writes them in order. }
type vector = array[1..50] of integer;
var numbers: vector; count, i: integer;

procedure insert(var v: vector; place, item: integer);
var moving: boolean;
begin
  { `and` evaluates both operands, so the bound needs a test of its own. }
  moving := place > 1;
  while moving do
    if v[place - 1] > item then begin
      v[place] := v[place - 1];
      place := place - 1;
      moving := place > 1
    end
    else moving := false;
  v[place] := item
end;

begin
  read(count);
  i := 1;
  while i <= count do begin read(numbers[i]); insert(numbers, i, numbers[i]); i := i + 1 end;
  i := 1;
  while i <= count do begin write(numbers[i]); i := i + 1 end
end.
