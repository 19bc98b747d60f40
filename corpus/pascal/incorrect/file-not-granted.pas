program p; var f: text;
begin assign(f, 'a.txt');
  rewrite(f)
end.
