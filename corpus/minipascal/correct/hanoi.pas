program Hanoi;
{ Writes each move for three discs as two digits: from which peg, and to which. }
procedure move(discs, source, target, spare: integer);
begin
  if discs > 0 then begin
    move(discs - 1, source, spare, target);
    write(10 * source + target);
    move(discs - 1, spare, target, source)
  end
end;

begin move(3, 1, 3, 2) end.
