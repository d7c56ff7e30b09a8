\* names *\
Minimize
OBJ: 2 1st - k=2
Subject To
in==out: 1st + 3 k=2 >= 1
Bounds
 1st <= 4
 k=2 <= 5
SOS
S1:: 
 1st: 1
 k=2: 2
End
