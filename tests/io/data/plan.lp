\ The same model as plan.mps.
Maximize multi-objectives
 profit: Priority=2 Weight=1 AbsTol=0 RelTol=0
  3 café + 2.5 tea - 10
 waste: Priority=1 Weight=-1 AbsTol=0 RelTol=0
  café - 0.25 tea
Subject To
 cap: 1200.5 café + tea <= 8000
 mix: café - tea >= -2
Bounds
 -1 <= tea <= 6.5
General
 café
End
