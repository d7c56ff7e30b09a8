\* workshop *\
Maximize
profit: - 2 bin + 3 chairs + 5.5 tables
Subject To
offcuts: - 0.1 chairs - 0.3 tables + waste = 0
wood: - 10 bin + 2 chairs + 4 tables <= 3
Bounds
 0 <= chairs <= 4
 0 <= tables
 waste free
Generals
chairs
tables
Binaries
bin
End
