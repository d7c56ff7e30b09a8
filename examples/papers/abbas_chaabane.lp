\ The example of section 4 in M. Abbas and D. Chaabane, "An algorithm for solving
\ multiple objective integer linear programming problem", RAIRO Operations
\ Research 36 (2002), 351-364.
\
\   pareto solve examples/papers/abbas_chaabane.lp --method=abbas-chaabane
\
\ The answer is the paper's, in this order:
\   (x1, x2)   (1, 0)  (3, 1)  (2, 2)   (2, 3)    (0, 4)
\   (z1, z2)   (1, 1)  (0, 6)  (-4, 8)  (-7, 11)  (-12, 12)
Maximize multi-objectives
 z1:
  x1 - 3 x2
 z2:
  x1 + 3 x2
Subject To
 first: x1 + 2 x2 <= 8
 second: 2 x1 + x2 <= 7
 third: x1 - 2 x2 <= 1
General
 x1 x2
End
