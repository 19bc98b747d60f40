{ Recursive functions. }
program Fibonacci;

function Fib(n: longint): longint;
begin
  if n < 2 then Fib := n else Fib := Fib(n - 1) + Fib(n - 2)
end;

begin
  writeln(Fib(40))
end.
