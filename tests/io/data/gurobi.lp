\ Model constructs
\ LP format - for model browsing. Use MPS format to capture full model detail.
Minimize
  x + __pwl(y) + 0 r + 0 a + 0 b + 0 c + flow + lots + 10 Constant
Subject To
 off: a = 0 -> x - 2 y <= -2
Bounds
\ Note: variable lower bounds are 0 unless specified otherwise
 -4 <= x <= 6
 -4 <= y <= 6
 -4 <= r <= 6
 flow >= 2
 3 <= lots <= 7
 Constant = 1
Binaries
 a b c
Generals
 lots
Semi-continuous
 flow lots
SOS
 s0:  S2 :: x:-1 y:2.5 r:3
PWLObj
 y: (-1, -3) (2, 1) (2, 4) (5, 0)
General Constraints
 most: r = MAX ( x , y , -2.5 )
 least: r = MIN ( x , y )
 size: r = ABS ( x )
 both: c = AND ( a , b )
 either: c = OR ( a , b )
 curve: r = PWL ( x ) : (-1, -3) (2, 1) (5, 0)
End
