=obj= 1.5
x 1
two words 2
C3 -1e-3
