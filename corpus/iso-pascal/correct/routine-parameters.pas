{ A routine that is passed keeps the frames around it, and may jump out to them. }
program environments(output);
label 1;
var found: integer;

procedure each(last: integer; procedure visit(n: integer));
var i: integer;
begin for i := 1 to last do visit(i) end;

function sumto(last: integer): integer;
label 9;
var sum: integer;
  procedure add(n: integer);
  begin
    if n > 4 then goto 9;
    sum := sum + n
  end;
begin
  sum := 0;
  each(last, add);
  sum := -sum;
9: sumto := sum
end;

procedure nest(depth: integer; function outer: integer);
  function own: integer;
  begin own := 10 * outer + depth end;
begin
  if depth < 4 then nest(depth + 1, own) else writeln(own:1)
end;

function nine: integer;
begin nine := 9 end;

procedure stop(n: integer);
begin
  found := n;
  if sqr(n) > 50 then goto 1
end;

begin
  writeln(sumto(3):1, ' ', 100 + sumto(9):1);
  nest(1, nine);
  writeln(round(2.5):2, round(-2.5):3, round(0.4):2, (-7) mod 3:2);
  each(100, stop);
  writeln('not reached');
1: writeln(found:1)
end.
