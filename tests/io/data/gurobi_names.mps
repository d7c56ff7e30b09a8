NAME names
ROWS
 N  co-st       0  1  1e-06  0
 N  2nd       0  -1  1e-06  0
 E  mix<=3  
LAZYCONS 3
 L  late    
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    a==b      co-st     1
    gas-new   co-st     1
    gas-new   mix<=3    1
    arc_1->2  co-st     1
    arc_1->2  late      1
    1st       co-st     1
    12        co-st     1
    12        2nd       2
    12        mix<=3    -1
    x*y       co-st     1
    (1,2)     co-st     1
    End       co-st     1
    MARKER    'MARKER'                 'INTEND'
    Rgmix<=3  mix<=3    1
RHS
    RHS1      co-st     -5
    RHS1      2nd       2
    RHS1      mix<=3    3
    RHS1      late      2
BOUNDS
* Note: variable lower bounds are 0 unless specified otherwise
 UP BND1      a==b      3
 UP BND1      gas-new   3
 UP BND1      arc_1->2  3
 UP BND1      1st       3
 UP BND1      12        3
 UP BND1      x*y       3
 UP BND1      (1,2)     3
 UP BND1      End       3
 UP BND1      Rgmix<=3  2
ENDATA
