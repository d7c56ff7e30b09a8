* Source:     Pyomo MPS Writer
* Format:     Free MPS
*
NAME blend
OBJSENSE
 MIN
ROWS
 N  cost
 G  c_l_need_
 E  c_e_ONE_VAR_CONSTANT
COLUMNS
     x(1) cost 1
     x(1) c_l_need_ 1
     x(2) c_l_need_ 1
     x(3) c_l_need_ 1
     ONE_VAR_CONSTANT cost 3
     ONE_VAR_CONSTANT c_e_ONE_VAR_CONSTANT 1
RHS
     RHS c_l_need_ 1
     RHS c_e_ONE_VAR_CONSTANT 1
BOUNDS
 LO BOUND x(1) 0
 UP BOUND x(1) 4
 LO BOUND x(2) 0
 UP BOUND x(2) 4
 LO BOUND x(3) 0
 UP BOUND x(3) 4
SOS
 S2 near
    x(1) 1
    x(2) 2
    x(3) 3
ENDATA
