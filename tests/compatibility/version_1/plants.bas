NAME
 XU bolts_1   hours_1
 XU nuts_1    hours_2
 UL bolts_2
 XU nuts_2    hours_3
 XU bolts_3   steel
ENDATA
