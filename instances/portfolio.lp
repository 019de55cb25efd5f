\ An MIQP: spread a budget over at most three of five assets, with the least
\ variance for a return of 8 percent. A held asset takes at least a tenth.
Minimize
 variance: [ 18 bonds^2 + 392 stocks^2 + 242 property^2 + 512 gold^2 + 968 venture^2
   + 24 bonds * stocks + 32 bonds * property + 308 stocks * property
   - 180 stocks * gold + 740 stocks * venture + 280 property * venture ] / 2
Subject To
 budget: bonds + stocks + property + gold + venture = 1
 return: 3 bonds + 9 stocks + 7 property + 5 gold + 14 venture >= 8
 count: hold_bonds + hold_stocks + hold_property + hold_gold + hold_venture <= 3
 most_bonds: bonds - hold_bonds <= 0
 most_stocks: stocks - hold_stocks <= 0
 most_property: property - hold_property <= 0
 most_gold: gold - hold_gold <= 0
 most_venture: venture - hold_venture <= 0
 least_bonds: bonds - 0.1 hold_bonds >= 0
 least_stocks: stocks - 0.1 hold_stocks >= 0
 least_property: property - 0.1 hold_property >= 0
 least_gold: gold - 0.1 hold_gold >= 0
 least_venture: venture - 0.1 hold_venture >= 0
Binaries
 hold_bonds hold_stocks hold_property hold_gold hold_venture
End
