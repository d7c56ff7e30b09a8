\ Model names
\ LP format - for model browsing. Use MPS format to capture full model detail.
Minimize multi-objectives
  co-st: Priority=0 Weight=1 AbsTol=1e-06 RelTol=0
   a==b + gas-new + arc_1->2 + 1st + 12 + x*y + (1,2) + End + 5 Constant0
  2nd: Priority=0 Weight=-1 AbsTol=1e-06 RelTol=0
   2 12 - 2 Constant1
Subject To
 mix<=3: gas-new - 12 + Rgmix<=3 = 3
Lazy Constraints 3
 late: arc_1->2 <= 2
Bounds
\ Note: variable lower bounds are 0 unless specified otherwise
 a==b <= 3
 gas-new <= 3
 arc_1->2 <= 3
 1st <= 3
 12 <= 3
 x*y <= 3
 (1,2) <= 3
 End <= 3
 Rgmix<=3 <= 2
 Constant0 = 1
 Constant1 = 1
Generals
 a==b gas-new arc_1->2 1st 12 x*y (1,2) End
End
