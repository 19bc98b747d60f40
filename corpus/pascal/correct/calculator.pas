{ Evaluates one arithmetic expression on each line, by recursive descent. }
program Calculator;

var
  line: string;
  position: integer;
  failed: boolean;

function Next: char;
begin
  while (position <= length(line)) and (line[position] = ' ') do inc(position);
  if position <= length(line) then Next := line[position] else Next := #0
end;

function Accept(wanted: char): boolean;
begin
  Accept := Next = wanted;
  if Next = wanted then inc(position)
end;

function Sum: real; forward;

function Number: real;
var
  first, mistake: integer;
  value: real;
begin
  first := position;
  while (position <= length(line)) and (line[position] in ['0'..'9', '.']) do inc(position);
  val(copy(line, first, position - first), value, mistake);
  if (mistake <> 0) or (position = first) then failed := true;
  Number := value
end;

function Factor: real;
begin
  if Accept('-') then
    Factor := -Factor()
  else if Accept('(') then begin
    Factor := Sum;
    if not Accept(')') then failed := true
  end
  else
    Factor := Number
end;

function Product: real;
var
  value: real;
begin
  value := Factor;
  while Next in ['*', '/'] do
    if Accept('*') then value := value * Factor
    else if Accept('/') then value := value / Factor;
  Product := value
end;

function Sum: real;
var
  value: real;
begin
  value := Product;
  while Next in ['+', '-'] do
    if Accept('+') then value := value + Product
    else if Accept('-') then value := value - Product;
  Sum := value
end;

var
  answer: real;
begin
  while not eof do begin
    readln(line);
    position := 1;
    failed := false;
    answer := Sum;
    if failed or (Next <> #0) then
      writeln(line, ': a mistake at column ', position)
    else
      writeln(line, ' = ', answer:0:2)
  end
end.
