type link = ^node; node = record name: ansistring; next: link end;
var all: array[1..500] of link;
begin new(all[400]); write(all[400]^.name); if all[400]^.next = nil then writeln end.
