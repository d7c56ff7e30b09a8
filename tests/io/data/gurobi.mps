NAME constructs
ROWS
 N  OBJ
 L  off     
COLUMNS
    x         OBJ       1
    x         off       1
    y         OBJ       0
    y         off       -2
    r         OBJ       0
    MARKER    'MARKER'                 'INTORG'
    a         OBJ       0
    b         OBJ       0
    c         OBJ       0
    MARKER    'MARKER'                 'INTEND'
    flow      OBJ       1
    MARKER    'MARKER'                 'INTORG'
    lots      OBJ       1
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS1      OBJ       -10
    RHS1      off       -2
BOUNDS
* Note: variable lower bounds are 0 unless specified otherwise
 LO BND1      x         -4
 UP BND1      x         6
 LO BND1      y         -4
 UP BND1      y         6
 LO BND1      r         -4
 UP BND1      r         6
 BV BND1      a       
 BV BND1      b       
 BV BND1      c       
 LO BND1      flow      2
 SC BND1      flow      1e+30
 LO BND1      lots      3
 SC BND1      lots      7
SOS
 S2 s0
    x            -1
    y            2.5
    r            3
INDICATORS
 IF off       a         0
PWLOBJ
    y         -1  -3
    y         2  1
    y         2  4
    y         5  0
GENCONS
 MAX most
    r
    x
    y
    -2.5
 MIN least
    r
    x
    y
 ABS size
    r
    x
 AND both
    c
    a
    b
 OR either
    c
    a
    b
 PWL curve
    x  r
    -1  -3
    2  1
    5  0
ENDATA
