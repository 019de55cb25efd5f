Optimal - objective value 1
 0 r 1 0
 0 x 2 1
** 1 y 2.5 0
