{ div and mod on the digits of a long number, in a record. }
program Factorial;
const
  Base = 10000;
type
  Number = record
    size: longint;
    digits: array[1..20000] of longint
  end;

procedure Multiply(var n: Number; factor: longint);
var
  i, carry: longint;
begin
  carry := 0;
  for i := 1 to n.size do
  begin
    carry := carry + n.digits[i] * factor;
    n.digits[i] := carry mod Base;
    carry := carry div Base
  end;
  while carry > 0 do
  begin
    inc(n.size);
    n.digits[n.size] := carry mod Base;
    carry := carry div Base
  end
end;

function DigitSum(n: longint): longint;
begin
  if n = 0 then DigitSum := 0 else DigitSum := n mod 10 + DigitSum(n div 10)
end;

var
  product: Number;
  i, sum: longint;
begin
  product.size := 1; product.digits[1] := 1;
  for i := 2 to 12000 do Multiply(product, i);
  sum := 0;
  for i := 1 to product.size do sum := sum + DigitSum(product.digits[i]);
  writeln(product.size, ' ', sum)
end.
