* ENCODING=ISO-8859-1
NAME          
ROWS
 N  obj1    
 L  off     
 G  just    
 L  only    
COLUMNS
    x         obj1                            1
    x         off                             1
    MARK0000  'MARKER'                 'INTORG'
    y         obj1                            2
    y         off                            -2
    y         just                            2
    y         only                            1
    b         obj1      0
    lots      obj1                            1
    MARK0001  'MARKER'                 'INTEND'
RHS
    rhs       obj1                          -10
    rhs       off                            -2
    rhs       just                          4.5
    rhs       only                            1
BOUNDS
 LO bnd       x                              -4
 UP bnd       x                               6
 UP bnd       y                               6
 BV bnd       b       
 SC bnd       lots                            7
 LO bnd       lots                            3
SOS
 S1 one
    x                               1
    y                             2.5
INDICATORS
 IF off       b                               0
 FF just      b                               1
 OI only      b                               0
PWLNAM
 curve    y        x                           -0.5                       2
PWLCON
 curve                         -1                      -3
 curve                          2                       1
 curve                          2                       4
ENDATA
