solution status: optimal
objective value: 1
x 1 	(obj:3)
y unknown
indslack_r 2
