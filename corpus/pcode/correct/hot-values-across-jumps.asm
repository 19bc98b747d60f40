; Shapes that no compiler writes: values and an address on the stack at a join, and a loop tested at its end.
.variable i int
.variable evens int
.variable odds int
again:  load i
        push 2
        rem
        jump.true odd
        addr evens 1
        push 2
        jump chosen
odd:    addr odds 1
        push 3
chosen: load i
        mul
        store.ind
        load i
        push 1
        add
        keep i
        push 3000
        lt
        jump.true again
        load evens
        write
        load odds
        write
        stop
