\* Source Pyomo model name=blend *\

min 
cost:
+3 ONE_VAR_CONSTANT
+1 x(1)

s.t.

c_l_need_:
+1 x(1)
+1 x(2)
+1 x(3)
>= 1

bounds
   1 <= ONE_VAR_CONSTANT <= 1
   0 <= x(1) <= 4
   0 <= x(2) <= 4
   0 <= x(3) <= 4
SOS

near: S2::
  x(1):1
  x(2):2
  x(3):3

end
