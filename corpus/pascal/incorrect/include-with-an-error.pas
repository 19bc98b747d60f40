begin
  {$I body}
end.
