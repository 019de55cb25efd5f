\ LP format - for model browsing.
Minimize
  x-1 + 2 3d + [ 2 x-1 ^2 ] / 2
Subject To
 a:b: x-1 + t:0 >= -1
SOS
 s-0: S1 :: x-1:1 t:0:2
End
