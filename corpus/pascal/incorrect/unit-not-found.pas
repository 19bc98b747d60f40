program p;
uses elsewhere, graph;
begin
  { These may be the units' own. }
  initgraph; draw(1)
end.
