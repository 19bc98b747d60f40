program p;
const size = 10;
begin end.
