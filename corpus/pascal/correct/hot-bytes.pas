{ Packed bytes that are written and read in the same turn, beside each other and through var parameters. }
program HotBytes;
type
  Row = array[-3..99] of byte;
var
  a, b: Row;
  tiny: array[1..5] of boolean;
  single: byte;
  pass, i: longint;
  sum: int64;

procedure Bump(var x: byte; var y: byte);
begin
  x := (x + 3) and 255;
  y := (y xor x + 1) and 255
end;

procedure Smear(var target: Row; var source: Row);
var
  i: integer;
begin
  for i := -2 to 99 do target[i] := (source[i - 1] + source[i] + 1) mod 251
end;

begin
  sum := 0;
  for pass := 1 to 2000 do
  begin
    for i := -3 to 98 do
    begin
      a[i + 1] := (a[i] + pass) and 255;
      sum := sum + a[i] + a[i + 1]
    end;
    Smear(b, a); Smear(a, a);
    for i := 0 to 20 do
    begin
      Bump(a[i], a[i + pass mod 2]); Bump(single, single); Bump(single, b[i]);
      tiny[1 + i mod 5] := (b[i] > 100) and not tiny[1 + pass mod 5];
      sum := sum + single + ord(tiny[3])
    end
  end;
  writeln(sum, ' ', a[99], ' ', b[7], ' ', single)
end.
