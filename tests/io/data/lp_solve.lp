/* Objective function */
max: +3 x +2 y -z +5;

/* Constraints */
cap: +8 >= +x +y >= 2;
+x -2 z >= -1;

/* Variable bounds */
2 <= y <= 6;
z >= -Inf;

/* Integer definitions */
int x;

/* Semi-continuous variables */
sec y;

/* SOS definitions */
SOS
near: x:5,y:9,z:12 <= 2;
