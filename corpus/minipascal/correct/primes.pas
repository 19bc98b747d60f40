program Primes;
{ The sieve of Eratosthenes: how many primes there are up to 30000, and the last of them. }
var composite: array[2..30000] of boolean; n, multiple, count, last: integer;
begin
  n := 2;
  while n <= 30000 do begin composite[n] := false; n := n + 1 end;
  count := 0;
  n := 2;
  while n <= 30000 do begin
    if not composite[n] then begin
      count := count + 1;
      last := n;
      multiple := n * n;
      while multiple <= 30000 do begin composite[multiple] := true; multiple := multiple + n end
    end;
    n := n + 1
  end;
  write(count);
  write(last)
end.
