{ Jumps out of hot loops, and procedure parameters that change their environment's variables. }
{$mode iso}
program HotJumpsOut(output);
label 1, 9;
var
  pass, total, found: integer;

procedure Each(count: integer; procedure visit(n: integer));
var
  i: integer;
begin
  for i := 1 to count do visit(i)
end;

function Search(goal: integer): integer;
label 5;
var
  sum, turns: integer;

  procedure Add(n: integer);
  begin
    sum := sum + n; total := total + 1;
    if sum > goal then goto 5
  end;

begin
  sum := 0;
  for turns := 1 to 50 do
  begin
    sum := sum + 1;
    Each(20, Add)
  end;
  sum := 0;
5:
  Search := sum
end;

procedure Next;
begin
  pass := pass + 1;
  if pass = 3000 then goto 9;
  goto 1
end;

begin
  pass := 0; total := 0;
1:
  found := Search(pass * 4);
  total := total + found mod 3;
  Next;
9:
  writeln(total, found)
end.
