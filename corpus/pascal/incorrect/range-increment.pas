var counts: array[1..2] of byte;
begin
  counts[2] := 255;
  inc(counts[2])
end.
