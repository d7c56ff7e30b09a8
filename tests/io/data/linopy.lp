min

obj:

+1.0 x0
+1.0 x1
+2.0 x2


s.t.

c0:
+1.0 x0
+1.0 x1
+1.0 x2
>= 1.0
ic1: x3 = 1 -> +1.0 x0 +1.0 x1 <= 2.0


bounds

+0.0 <=  x0 <= +4.0
+0.0 <=  x1 <= +4.0
+2.0 <=  x2 <= +5.0


binary

 x3


semi-continuous

 x2


sos

s1: S1 ::  x0:1  x1:2
end
