{ An array of booleans. }
program Sieve;
const
  Limit = 2000000;
var
  composite: array[2..Limit] of boolean;
  pass, i, j, count: longint;
begin
  for pass := 1 to 40 do
  begin
    fillchar(composite, sizeof(composite), false);
    count := 0;
    for i := 2 to Limit do
      if not composite[i] then
      begin
        inc(count);
        j := 2 * i;
        while j <= Limit do
        begin
          composite[j] := true;
          j := j + i
        end
      end
  end;
  writeln(count)
end.
