{ Solves a sudoku by backtracking. Sets say which digits each row, column and box still lacks. }
program Sudoku;

type
  Digit = 1..9;
  Digits = set of Digit;

var
  board: array[Digit, Digit] of 0..9;
  rows, columns, boxes: array[Digit] of Digits;

function BoxOf(row, column: Digit): Digit;
begin
  BoxOf := (row - 1) div 3 * 3 + (column - 1) div 3 + 1
end;

procedure Place(row, column, value: Digit);
begin
  board[row, column] := value;
  exclude(rows[row], value);
  exclude(columns[column], value);
  exclude(boxes[BoxOf(row, column)], value)
end;

procedure Remove(row, column, value: Digit);
begin
  board[row, column] := 0;
  include(rows[row], value);
  include(columns[column], value);
  include(boxes[BoxOf(row, column)], value)
end;

{ Whether the squares from this one on can be filled. They are numbered from 0, row by row. }
function Solved(square: integer): boolean;
var
  row, column, value: Digit;
begin
  if square = 81 then exit(true);
  row := square div 9 + 1;
  column := square mod 9 + 1;
  if board[row, column] <> 0 then exit(Solved(square + 1));
  for value in rows[row] * columns[column] * boxes[BoxOf(row, column)] do begin
    Place(row, column, value);
    if Solved(square + 1) then exit(true);
    Remove(row, column, value)
  end;
  Solved := false
end;

var
  row, column: Digit;
  line: string[9];
begin
  for row := 1 to 9 do begin
    rows[row] := [1..9];
    columns[row] := [1..9];
    boxes[row] := [1..9]
  end;
  for row := 1 to 9 do begin
    readln(line);
    for column := 1 to 9 do
      if line[column] = '.' then board[row, column] := 0
      else Place(row, column, ord(line[column]) - ord('0'))
  end;
  if not Solved(0) then writeln('There is no solution.')
  else
    for row := 1 to 9 do begin
      for column := 1 to 9 do write(board[row, column]:2);
      writeln
    end
end.
