apilaEnt 2
apilaEnt 3
suma
castReal
apilaReal 0.5
multiplica
imprime
stop
