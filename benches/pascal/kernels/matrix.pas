{ Dynamic arrays of two dimensions, as parameters and results: powers of a matrix. }
program Matrix;
{$mode objfpc}
const
  Size = 200;
type
  TMatrix = array of array of double;

function Product(const a, b: TMatrix): TMatrix;
var
  i, j, k: integer;
  sum: double;
begin
  Result := nil;
  setlength(Result, length(a), length(b[0]));
  for i := 0 to high(a) do
    for j := 0 to high(b[0]) do
    begin
      sum := 0;
      for k := 0 to high(b) do sum := sum + a[i, k] * b[k, j];
      Result[i, j] := sum
    end
end;

var
  step, power: TMatrix;
  i, j: integer;
begin
  setlength(step, Size, Size);
  for i := 0 to Size - 1 do
    for j := 0 to Size - 1 do step[i, j] := (i * j + i) mod 5 / 256;
  power := step;
  for i := 1 to 30 do power := Product(power, step);
  writeln(power[7, 11]:0:4, ' ', power[Size - 1, 3]:0:4)
end.
