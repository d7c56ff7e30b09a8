\ Example 8.1 in Z. S. Delhoum, S. Radjef and F. Boudaoud, "Generation of
\ efficient and epsilon-efficient solutions in multiple objective linear
\ programming", Turkish Journal of Mathematics 42 (2018), 1031-1048.
\
\   pareto solve examples/papers/delhoum.lp --method=adaptive --all-solutions
\
\ It has six efficient vertices. The paper's walk stops after the first two.
\   (x1, ..., x6)            (z1, z2, z3)
\   (1, 2, -1, -2, 0, 6)     (5, 3, -2)
\   (1, 0, -3, 0, 2, 6)      (1, 7, -4)
\   (1, 2, 3, -2, 0, 2)      (5, -5, 2)
\   (-1, 2, 1, 0, 0, 6)      (3, -3, 2)
\   (-1, 2, 3, 0, 0, 4)      (3, -7, 4)
\   (-1, -2, -3, 4, 4, 6)    (-5, 5, -2)
Maximize multi-objectives
 z1:
  x1 + 2 x2
 z2:
  x1 - 2 x3
 z3:
  - x1 + x3
Subject To
 first: x1 + x2 + x4 = 1
 second: x2 + x5 = 2
 third: x1 - x2 + x3 + x6 = 4
Bounds
 -1 <= x1 <= 1
 -2 <= x2 <= 2
 -3 <= x3 <= 3
 -4 <= x4 <= 4
 -5 <= x5 <= 5
 -6 <= x6 <= 6
End
