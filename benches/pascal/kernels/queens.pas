{ Small sets, passed by value. }
program Queens;
const
  Size = 12;
type
  Lines = set of 0..31;

function Placements(row: integer; columns, rising, falling: Lines): longint;
var
  column: integer;
  count: longint;
begin
  if row = Size then exit(1);
  count := 0;
  for column := 0 to Size - 1 do
    if not (column in columns) and not (row + column in rising) and not (row - column + Size in falling) then
      count := count + Placements(row + 1, columns + [column], rising + [row + column],
        falling + [row - column + Size]);
  Placements := count
end;

var
  pass: integer;
begin
  for pass := 1 to 4 do writeln(Placements(0, [], [], []))
end.
