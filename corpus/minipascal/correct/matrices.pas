program Matrices;
{ Reads a 3 by 3 matrix, and writes its product with its transpose, row by row. }
type matrix = array[1..3] of array[1..3] of integer;
var a, b: matrix; k: integer;

procedure transpose(m: matrix; var result: matrix);
var k: integer;
begin
  k := 0;
  while k < 9 do begin result[k mod 3 + 1][k div 3 + 1] := m[k div 3 + 1][k mod 3 + 1]; k := k + 1 end
end;

procedure writeProduct(var left, right: matrix);
var i, j: integer;
  procedure entry;
  var k, sum: integer;
  begin
    k := 0;
    sum := 0;
    while k < 3 do begin k := k + 1; sum := sum + left[i][k] * right[k][j] end;
    write(sum)
  end;
begin
  i := 0;
  while i < 3 do begin
    i := i + 1;
    j := 0;
    while j < 3 do begin j := j + 1; entry end
  end
end;

begin
  k := 0;
  while k < 9 do begin read(a[k div 3 + 1][k mod 3 + 1]); k := k + 1 end;
  transpose(a, b);
  writeProduct(a, b)
end.
