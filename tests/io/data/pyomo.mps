* Source:     Pyomo MPS Writer
* Format:     Free MPS
*
NAME workshop
OBJSENSE
 MAX
ROWS
 N  profit
 G  r_l_wood_
 L  r_u_wood_
 E  c_e_offcuts_
 E  c_e_ONE_VAR_CONSTANT
COLUMNS
     x(a) profit 3
     x(a) r_l_wood_ 2
     x(a) r_u_wood_ 2
     x(a) c_e_offcuts_ -0.10000000000000001
     x(b) profit 5.5
     x(b) r_l_wood_ 4
     x(b) r_u_wood_ 4
     waste c_e_offcuts_ 1
     ONE_VAR_CONSTANT profit 7
     ONE_VAR_CONSTANT c_e_ONE_VAR_CONSTANT 1
RHS
     RHS r_l_wood_ 1
     RHS r_u_wood_ 13
     RHS c_e_offcuts_ 0
     RHS c_e_ONE_VAR_CONSTANT 1
BOUNDS
 LI BOUND x(a) 0
 UI BOUND x(a) 4
 LI BOUND x(b) 0
 UI BOUND x(b) 10E20
 FR BOUND waste
ENDATA
