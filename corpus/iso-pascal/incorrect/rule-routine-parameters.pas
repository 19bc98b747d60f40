program p;
procedure apply(procedure q(a, b: integer)); begin if q = q then end;
procedure measure(function f(x: real): real); begin f := 1 end;
procedure apart(a: integer; b: integer); begin end;
procedure changing(var a, b: integer); begin end;
procedure together(a, b: integer); begin end;
begin
  apply(apart);
  apply(changing);
  apply((together));
  measure(sin);
  measure(sqrt)
end.
