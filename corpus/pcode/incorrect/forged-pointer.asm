; A made-up pointer finds no object.
push 123456789
deref 1
load.ind
write
stop
