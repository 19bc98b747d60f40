type day = (mon, tue, wed, thu);
var hours: array[mon..wed] of integer; d: day;
begin d := thu; hours[d] := 8 end.
