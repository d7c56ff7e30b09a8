\ENCODING=ISO-8859-1
\Problem name: 

Minimize
 obj1: x + 2 y + 0 b + lots + 10
Subject To
 off:  b = 0 -> x - 2 y =< -2
 just: b = 1 <-> 2 y => 4.5
 only: b = 0 <- y =< 1
Bounds
-4 <= x <= 6
 0 <= y <= 6
 0 <= b <= 1
 3 <= lots <= 7
Binaries
 b 
Generals
 y  lots 
Semi-Continuous
 lots 
SOS
 one: S1 ::  x : 1  y : 2.5
Pwl
 curve: y = x -0.5 (-1, -3) (2, 1) (2, 4) 2
End
