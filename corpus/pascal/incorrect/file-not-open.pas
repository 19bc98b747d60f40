program p; var f: text;
begin assign(f, 'a.txt');
  writeln(f)
end.
