push.r 2.5
push.i 1
add.i
stop
