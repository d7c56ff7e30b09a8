NAME        
OBJSENSE
  MAX
ROWS
 N  Obj     
 L  cap     
 N  gap     
COLUMNS
    flow      Obj       1
    flow      cap       1
    flow      gap       1
    lots      Obj       2
    lots      cap       1
    lots      gap       -1
RHS
    RHS_V     Obj       -10
    RHS_V     cap       12
BOUNDS
 LO BOUND     flow      2
 SC BOUND     flow      9
 LO BOUND     lots      3
 SI BOUND     lots      7
ENDATA
