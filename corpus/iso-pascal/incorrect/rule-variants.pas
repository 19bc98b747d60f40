program p;
type colour = (red, green, blue); warm = red..green;
  a = record case colour of red: (); green: () end;
  b = record case warm of red, green: (); blue: () end;
  c = record case boolean of true: (); false, true: () end;
  d = record case on: boolean of true: (x: real); false: (x: char) end;
  e = record case boolean of 0: (); true: () end;
begin end.
