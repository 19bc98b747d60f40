push 2
push 3
summa
stop
