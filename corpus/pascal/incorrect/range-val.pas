var n, code: integer;
begin val('70000', n, code) end.
