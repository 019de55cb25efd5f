Model status
Optimal

# Primal solution values
Feasible
Objective 1
# Columns -2 sparse
x 2 0
y 2.5 1
