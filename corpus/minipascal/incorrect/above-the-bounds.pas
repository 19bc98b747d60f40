program p; var a: array[-9..-3] of integer;
begin write(a[-9]); write(a[-3]); write(a[-2]) end.
