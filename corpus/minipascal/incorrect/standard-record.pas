program p;
type link = ^node; node = record next: link end;
begin end.
