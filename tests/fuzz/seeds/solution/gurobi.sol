# Objective value = 2
x 1
#5 2
