{ Dynamic arrays of records, and a binary heap: shortest paths in a sparse graph. }
program Paths;
{$mode objfpc}
const
  Vertices = 20000;
  Unreached = high(integer);
type
  TEdge = record
    target, cost: integer
  end;
var
  edges: array of array of TEdge;
  heap: array of TEdge;
  waiting: integer;
  distance: array of integer;
  seed: int64;

function Next(bound: integer): integer;
begin
  seed := seed * 48271 mod 2147483647;
  Result := seed mod bound
end;

procedure Push(target, cost: integer);
var
  i: integer;
begin
  inc(waiting);
  if waiting > high(heap) then setlength(heap, 2 * waiting);
  i := waiting;
  while (i > 1) and (heap[i div 2].cost > cost) do
  begin
    heap[i] := heap[i div 2];
    i := i div 2
  end;
  heap[i].target := target; heap[i].cost := cost
end;

function Pop: TEdge;
var
  i, child: integer;
  last: TEdge;
begin
  Result := heap[1];
  last := heap[waiting];
  dec(waiting);
  i := 1;
  while 2 * i <= waiting do
  begin
    child := 2 * i;
    if (child < waiting) and (heap[child + 1].cost < heap[child].cost) then inc(child);
    if heap[child].cost >= last.cost then break;
    heap[i] := heap[child];
    i := child
  end;
  heap[i] := last
end;

procedure Search(start: integer);
var
  i: integer;
  nearest, edge: TEdge;
begin
  for i := 0 to high(distance) do distance[i] := Unreached;
  distance[start] := 0;
  Push(start, 0);
  while waiting > 0 do
  begin
    nearest := Pop;
    if nearest.cost = distance[nearest.target] then
      for edge in edges[nearest.target] do
        if nearest.cost + edge.cost < distance[edge.target] then
        begin
          distance[edge.target] := nearest.cost + edge.cost;
          Push(edge.target, distance[edge.target])
        end
  end
end;

var
  i, j: integer;
  sum: int64;
begin
  seed := 1; sum := 0;
  setlength(edges, Vertices);
  setlength(distance, Vertices);
  for i := 0 to Vertices - 1 do
  begin
    setlength(edges[i], 2 + Next(8));
    for j := 0 to high(edges[i]) do
    begin
      edges[i][j].target := Next(Vertices); edges[i][j].cost := 1 + Next(1000)
    end
  end;
  for i := 1 to 60 do
  begin
    Search(i);
    for j := 0 to Vertices - 1 do
      if distance[j] <> Unreached then sum := sum + distance[j]
  end;
  writeln(sum)
end.
