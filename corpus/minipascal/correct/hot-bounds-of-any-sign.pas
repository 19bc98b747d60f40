program p;
{ Arrays whose bounds are negative, or far from zero, walked from end to end. }
var
  grid: array[-20..-1] of array[-3..3] of integer;
  high: array[9223372036854775801..9223372036854775807] of integer;
  round, i, j, sum: integer;
begin
  while round < 100 do begin
    i := -20;
    while i < 0 do begin
      j := 3;
      while j >= -3 do begin
        grid[i][j] := grid[i][j] + i * j + grid[-21 - i][i mod 4] mod 5;
        high[9223372036854775804 + j] := high[9223372036854775804 - j] mod 100 + grid[i][j];
        j := j - 1
      end;
      i := i + 1
    end;
    sum := sum + grid[-20][-3] + grid[-1][3] + high[9223372036854775807];
    round := round + 1
  end;
  write(sum)
end.
