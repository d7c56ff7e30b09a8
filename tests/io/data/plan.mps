* The same model as plan.lp.
NAME          plan
OBJSENSE
    MAX
ROWS
 N  profit 2 1 0 0
 N  waste 1 -1 0 0
 L  cap
 G  mix
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    café      profit    3              waste     1
    café      cap       1200.5         mix       1
    MARKER    'MARKER'                 'INTEND'
    tea       profit    2.5            waste     -0.25
    tea       cap       1              mix       -1
RHS
    RHS       profit    10
    RHS       cap       8000           mix       -2
BOUNDS
 PL BOUND     café
 LO BOUND     tea       -1
 UP BOUND     tea       6.5
ENDATA
