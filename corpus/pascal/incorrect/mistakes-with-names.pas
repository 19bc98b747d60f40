program p;
var total: integer; x: float; Total: char;
  point: record across, down: integer end; table: array[1..3] of integer;
function twice(n: integer): integer; begin result := 2 * n end;
begin
  totl := 1;
  writln(total);
  clrscr;
  total := max(1, 2);
  point.acros := 1;
  total := table(1);
  total := getprocessid
end.
