{ Reals in records, `with` and sqrt: bodies that attract each other. }
program Bodies;
const
  Count = 8;
type
  Vector = record
    x, y, z: double
  end;
  Body = record
    place, speed: Vector;
    mass: double
  end;
var
  all: array[1..Count] of Body;

procedure Attract(var a, b: Body; time: double);
var
  dx, dy, dz, square, pull: double;
begin
  dx := a.place.x - b.place.x; dy := a.place.y - b.place.y; dz := a.place.z - b.place.z;
  square := sqr(dx) + sqr(dy) + sqr(dz) + 1;
  pull := time / (square * sqrt(square));
  a.speed.x := a.speed.x - dx * b.mass * pull; b.speed.x := b.speed.x + dx * a.mass * pull;
  a.speed.y := a.speed.y - dy * b.mass * pull; b.speed.y := b.speed.y + dy * a.mass * pull;
  a.speed.z := a.speed.z - dz * b.mass * pull; b.speed.z := b.speed.z + dz * a.mass * pull
end;

procedure Advance(time: double);
var
  i, j: integer;
begin
  for i := 1 to Count - 1 do
    for j := i + 1 to Count do Attract(all[i], all[j], time);
  for i := 1 to Count do
    with all[i] do
    begin
      place.x := place.x + time * speed.x;
      place.y := place.y + time * speed.y;
      place.z := place.z + time * speed.z
    end
end;

var
  i: longint;
begin
  for i := 1 to Count do
    with all[i] do
    begin
      place.x := i; place.y := i * i mod 7; place.z := i mod 3; mass := 1 + i mod 4
    end;
  for i := 1 to 1500000 do Advance(1 / 1024);
  for i := 1 to Count do writeln(all[i].place.x:0:3, ' ', all[i].place.y:0:3)
end.
