Maximize multi-objectives
 profit:
  5 tables + 3 chairs
 waste: Weight=-1   \ A negative weight minimises.
  4 tables + chairs
Subject To
 orders: tables + chairs >= 2
 hours:  tables + chairs <= 3
General
 tables chairs
End
