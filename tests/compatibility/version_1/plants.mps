NAME plants
OBJSENSE
    MAX
ROWS
 N profit
 L hours_1
 L hours_2
 L hours_3
 L steel
COLUMNS
 bolts_1 profit 3 hours_1 1
 bolts_1 steel 2
 nuts_1 profit 2 hours_1 2
 nuts_1 steel 1
 bolts_2 profit 4 hours_2 2
 bolts_2 steel 2
 nuts_2 profit 3 hours_2 3
 nuts_2 steel 1
 bolts_3 profit 5 hours_3 3
 bolts_3 steel 3
 nuts_3 profit 1 hours_3 1
 nuts_3 steel 1
RHS
 rhs hours_1 10 hours_2 12
 rhs hours_3 9 steel 30
BOUNDS
 UP bound bolts_2 4
ENDATA
