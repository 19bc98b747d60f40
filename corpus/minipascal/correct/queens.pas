program Queens;
{ Counts the ways to place n queens, for each n up to 7. }
var size, solutions: integer;

procedure solve(n: integer; var count: integer);
var
  column: array[1..7] of boolean;
  rising: array[2..14] of boolean;
  falling: array[-6..6] of boolean;
  k: integer;

  procedure place(row: integer);
  var c: integer;
    procedure mark(taken: boolean);
    begin column[c] := taken; rising[row + c] := taken; falling[row - c] := taken end;
  begin
    c := 0;
    if row > n then count := count + 1
    else
      while c < n do begin
        c := c + 1;
        if not (column[c] or rising[row + c] or falling[row - c]) then begin
          mark(true); place(row + 1); mark(false)
        end
      end
  end;

begin
  k := 1;
  while k <= 13 do begin
    if k <= 7 then column[k] := false;
    rising[k + 1] := false;
    falling[k - 7] := false;
    k := k + 1
  end;
  count := 0;
  place(1)
end;

begin
  size := 0;
  while size < 7 do begin size := size + 1; solve(size, solutions); write(solutions) end
end.
