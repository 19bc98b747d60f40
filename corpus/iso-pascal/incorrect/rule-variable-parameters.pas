program p;
var r: record case on: boolean of true: (); false: () end;
  bits: packed array[1..8] of boolean; flag: boolean;
  row: packed record last: boolean end;
procedure flip(var b: boolean); begin b := not b end;
begin
  flip(r.on);
  flip(bits[1]);
  with row do flip(last);
  flip((flag))
end.
