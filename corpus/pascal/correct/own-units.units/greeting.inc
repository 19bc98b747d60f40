procedure greet;
begin note('hello') end;
