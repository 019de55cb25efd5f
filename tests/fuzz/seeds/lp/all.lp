\ Problem name: all
Maximize
 gain: 3 x + 2e1 y[0,a] - 7 - [ 2 x^2 + x * z ] / 2
Subject To
 cap: x + 2 * z - 1 <= 9
 -inf <= x - z <= 4.5
 band: x + z >= 1
 band~upper: x + z <= 2
 on: b = 1 -> x => 2
 near: S1:: x:1 z:2
Lazy Constraints
 0 >= -1
Bounds
 1 <= x <= 1e30
 z free
 y[0,a] = 2
Generals
 z
Binaries
 b
Semi-Continuous
 x
SOS
 curve: S2:: x:1 z:3 b:2
End
