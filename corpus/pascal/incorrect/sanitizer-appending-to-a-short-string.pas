var s: string;
begin s := s + 'x' end.
