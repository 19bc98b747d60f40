{ A packed record has no padding, but within another it is aligned for the fields whose offsets allow that. }
program alignment;
type
  wide = packed record a: int64; b: byte end;
  shifted = packed record a: word; b: longint end;
  loose = packed record a: byte; b: int64 end;
  first = record x: byte; inner: wide end;
  second = record x: byte; inner: array[1..2] of shifted end;
  third = record x: byte; inner: loose end;
begin
  writeln(sizeof(wide), ' ', sizeof(first), ' ', sizeof(second), ' ', sizeof(third))
end.
