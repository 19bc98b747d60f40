{ Where a call could tell, operands are evaluated in Free Pascal's order. }
{$mode objfpc}
type
  pair = record a, b: longint end;
var
  g: longint; wide: int64; x: double; s: string; t: ansistring;
  a: array[0..9] of longint; m: array[0..9, 0..9] of longint; d: array of longint;
  r: pair; p, other: ^pair;

function f(n: longint): longint;
begin write('f', n, ' '); g := g + 1; wide := wide + 1; x := x + 1; f := n end;

function short(n: longint): string;
begin write('s', n, ' '); s := 'X'; short := 'r' end;

function long(n: longint): ansistring;
begin write('l', n, ' '); t := 'X'; long := 'r' end;

function real_zero: double;
begin x := x + 1; real_zero := 0 end;

function redirect: longint;
begin p := other; redirect := 5 end;

function grow: longint;
begin setlength(d, 1000); grow := 7 end;

function swapped(const z: pair): pair;
begin result.a := z.b; result.b := z.a end;

procedure three(a, b, c: longint);
begin writeln('= ', a, ' ', b, ' ', c) end;

procedure two(a, b: string);
begin writeln('= ', a, b) end;

procedure put(var a: longint; b: longint);
begin a := b end;

begin
  three(f(1), f(2), f(3));
  g := 0; three(g, f(2), g);
  g := 0; three(g + 1, f(2) + g, g * 2);
  two(short(1), short(2));
  s := 'o'; two(s, short(2));
  writeln(f(1) - f(2) * f(3), ' ', f(1) < f(2));
  g := 0; writeln(g + f(0));
  g := 0; writeln(f(0) + g);
  g := 0; writeln(g = f(0));
  wide := 0; writeln(wide + f(0));
  x := 0; writeln(x + real_zero:0:0);
  a[f(1)] := f(2); writeln;
  g := 0; a[g] := f(7); writeln(a[0], a[1]);
  g := 0; a[f(3)] := g; writeln(a[3]);
  g := 0; put(a[g], f(5)); writeln(a[0], a[1]);
  m[f(1), f(2)] := f(3); writeln;
  inc(a[f(1)], f(2)); writeln(a[1]);
  s := 'o'; writeln(s + short(1));
  t := 'o'; writeln(t + long(1));
  writeln(long(1) + long(2) + long(3));
  writeln(f(1):f(2));
  writeln(copy(short(1), f(2), f(3)), pos(short(1), short(2)));
  writeln(short(1) = short(2));
  r.a := 1; r.b := 2; r := swapped(r); writeln(r.a, r.b);
  new(p); new(other); other^.a := 0; p^.a := redirect; writeln(other^.a);
  setlength(d, 1); d[0] := grow; writeln(d[0], ' ', length(d));
  randseed := 1; three(random(100), random(100), random(100));
  fillchar(a, sizeof(a), 0);
  for g := 1 to 50 do inc(a[random(10)]);
  for g := 0 to 9 do write(a[g], ' ');
  writeln
end.
