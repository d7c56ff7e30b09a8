*SENSE:Maximize
NAME          workshop
ROWS
 N  profit
 L  wood
 E  offcuts
COLUMNS
    MARK      'MARKER'                 'INTORG'
    bin       wood      -1.000000000000e+01
    bin       profit    -2.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    chairs    wood       2.000000000000e+00
    chairs    offcuts   -1.000000000000e-01
    chairs    profit     3.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    tables    wood       4.000000000000e+00
    tables    offcuts   -3.000000000000e-01
    tables    profit     5.500000000000e+00
    MARK      'MARKER'                 'INTEND'
    waste     offcuts    1.000000000000e+00
RHS
    RHS       wood       3.000000000000e+00
    RHS       offcuts    0.000000000000e+00
BOUNDS
 BV BND       bin     
 UP BND       chairs     4.000000000000e+00
 LO BND       tables     0.000000000000e+00
 FR BND       waste   
ENDATA
