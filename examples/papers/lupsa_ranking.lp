\ The example of section 5 in L. Lupsa, "On the hierarchy of the efficient points
\ in linear multiple objective programs with zero-one variables", L'Analyse
\ numerique et la theorie de l'approximation 9 (1980), 195-207.
\
\   pareto solve examples/papers/lupsa_ranking.lp --method=lupsa
\   pareto rank examples/papers/lupsa_ranking.lp --maximize="4 x1 + 5 x2 + 5 x3"
\
\ The paper ranks by 4 x1 + 5 x2 + 5 x3, which is the sum of the objectives:
\   (x1, x2, x3)   (0, 1, 1)  (1, 1, 0)  (0, 1, 0)
\   (f1, f2, f3)   (3, 2, 5)  (5, 4, 0)  (1, 3, 1)
\   sum            10         9          5
Maximize multi-objectives
 f1:
  4 x1 + x2 + 2 x3
 f2:
  x1 + 3 x2 - x3
 f3:
  - x1 + x2 + 4 x3
Subject To
 first: x1 + x2 + x3 <= 3
 second: 2 x1 + 2 x2 + x3 <= 4
 third: x1 - x2 <= 0
Binary
 x1 x2 x3
End
