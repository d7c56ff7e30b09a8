\ The example of section 1 in L. Lupsa, "On the hierarchy of the efficient points
\ in linear multiple objective programs with zero-one variables", L'Analyse
\ numerique et la theorie de l'approximation 9 (1980), 195-207.
\
\   pareto solve examples/papers/lupsa_dominance.lp --method=lupsa
\
\ Of its four solutions, (1, 1, 0) with the point (5, 1) and (0, 0, 1) with the
\ point (6, -1) are efficient, as in the paper.
Maximize multi-objectives
 f1:
  2 x1 + 3 x2 + 6 x3
 f2:
  x2 - x3
Subject To
 first: - x1 + 2 x2 + x3 <= 1
 second: x1 - x2 + x3 <= 1
Binary
 x1 x2 x3
End
