begin
  {$I absent.inc}
end.
