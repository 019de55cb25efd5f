\ An MILP: open warehouses, each with a fixed cost and a capacity, and ship
\ what four towns need at the least total cost.
Minimize
 cost: 420 open_north + 380 open_port + 510 open_valley
   + 4 north_1 + 6 north_2 + 9 north_3 + 11 north_4
   + 8 port_1 + 5 port_2 + 4 port_3 + 9 port_4
   + 9 valley_1 + 7 valley_2 + 5 valley_3 + 3 valley_4
Subject To
 town_1: north_1 + port_1 + valley_1 = 45
 town_2: north_2 + port_2 + valley_2 = 30
 town_3: north_3 + port_3 + valley_3 = 55
 town_4: north_4 + port_4 + valley_4 = 40
 north: north_1 + north_2 + north_3 + north_4 - 100 open_north <= 0
 port: port_1 + port_2 + port_3 + port_4 - 90 open_port <= 0
 valley: valley_1 + valley_2 + valley_3 + valley_4 - 130 open_valley <= 0
Binaries
 open_north open_port open_valley
End
