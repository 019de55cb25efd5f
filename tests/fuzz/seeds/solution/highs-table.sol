Columns
 Index Status Lower Upper Primal Dual Type Name
 0 BS 0 inf 2 0 Integer x
Rows
Objective value: 1
