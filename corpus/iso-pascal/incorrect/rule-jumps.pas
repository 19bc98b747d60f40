program p;
label 1, 2, 3, 4, 5, 6;
procedure leave;
begin goto 2; 5: end;
begin
  goto 1;
  if true then 1: else goto 1;
  begin 2: end;
  3: ; 3: ;
  goto 6;
  goto 7
end.
