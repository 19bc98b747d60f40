writeln(1);
writeln(2 +)
