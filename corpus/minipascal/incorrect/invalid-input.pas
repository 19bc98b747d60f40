program p; var b: boolean;
begin read(b) end.
