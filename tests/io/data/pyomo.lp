\* Source Pyomo model name=workshop *\

max 
profit:
+7 ONE_VAR_CONSTANT
+3 x(a)
+5.5 x(b)

s.t.

r_l_wood_:
+2 x(a)
+4 x(b)
>= 1

r_u_wood_:
+2 x(a)
+4 x(b)
<= 13

c_e_offcuts_:
-0.1 x(a)
+1 waste
= 0

bounds
   1 <= ONE_VAR_CONSTANT <= 1
   0 <= x(a) <= 4
   0 <= x(b) <= +inf
   -inf <= waste <= +inf
general
  x(a)
  x(b)
end
