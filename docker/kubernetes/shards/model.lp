\ A placeholder: put your own model here.
Maximize multi-objectives
 tables:
  2 x
 chairs:
  2 y
Subject To
 shifts: x + y <= 3
Generals
 x y
End
