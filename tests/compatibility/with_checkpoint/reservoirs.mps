* Three reservoirs on one river, and two thermal plants, meet the demand for power in each of 52 weeks.
* The weeks are tied by the three water levels. Rows and columns are grouped by kind, not by week.
NAME reservoirs
ROWS
 N cost
 E water_upper_1
 E water_upper_2
 E water_upper_3
 E water_upper_4
 E water_upper_5
 E water_upper_6
 E water_upper_7
 E water_upper_8
 E water_upper_9
 E water_upper_10
 E water_upper_11
 E water_upper_12
 E water_upper_13
 E water_upper_14
 E water_upper_15
 E water_upper_16
 E water_upper_17
 E water_upper_18
 E water_upper_19
 E water_upper_20
 E water_upper_21
 E water_upper_22
 E water_upper_23
 E water_upper_24
 E water_upper_25
 E water_upper_26
 E water_upper_27
 E water_upper_28
 E water_upper_29
 E water_upper_30
 E water_upper_31
 E water_upper_32
 E water_upper_33
 E water_upper_34
 E water_upper_35
 E water_upper_36
 E water_upper_37
 E water_upper_38
 E water_upper_39
 E water_upper_40
 E water_upper_41
 E water_upper_42
 E water_upper_43
 E water_upper_44
 E water_upper_45
 E water_upper_46
 E water_upper_47
 E water_upper_48
 E water_upper_49
 E water_upper_50
 E water_upper_51
 E water_upper_52
 E water_middle_1
 E water_middle_2
 E water_middle_3
 E water_middle_4
 E water_middle_5
 E water_middle_6
 E water_middle_7
 E water_middle_8
 E water_middle_9
 E water_middle_10
 E water_middle_11
 E water_middle_12
 E water_middle_13
 E water_middle_14
 E water_middle_15
 E water_middle_16
 E water_middle_17
 E water_middle_18
 E water_middle_19
 E water_middle_20
 E water_middle_21
 E water_middle_22
 E water_middle_23
 E water_middle_24
 E water_middle_25
 E water_middle_26
 E water_middle_27
 E water_middle_28
 E water_middle_29
 E water_middle_30
 E water_middle_31
 E water_middle_32
 E water_middle_33
 E water_middle_34
 E water_middle_35
 E water_middle_36
 E water_middle_37
 E water_middle_38
 E water_middle_39
 E water_middle_40
 E water_middle_41
 E water_middle_42
 E water_middle_43
 E water_middle_44
 E water_middle_45
 E water_middle_46
 E water_middle_47
 E water_middle_48
 E water_middle_49
 E water_middle_50
 E water_middle_51
 E water_middle_52
 E water_lower_1
 E water_lower_2
 E water_lower_3
 E water_lower_4
 E water_lower_5
 E water_lower_6
 E water_lower_7
 E water_lower_8
 E water_lower_9
 E water_lower_10
 E water_lower_11
 E water_lower_12
 E water_lower_13
 E water_lower_14
 E water_lower_15
 E water_lower_16
 E water_lower_17
 E water_lower_18
 E water_lower_19
 E water_lower_20
 E water_lower_21
 E water_lower_22
 E water_lower_23
 E water_lower_24
 E water_lower_25
 E water_lower_26
 E water_lower_27
 E water_lower_28
 E water_lower_29
 E water_lower_30
 E water_lower_31
 E water_lower_32
 E water_lower_33
 E water_lower_34
 E water_lower_35
 E water_lower_36
 E water_lower_37
 E water_lower_38
 E water_lower_39
 E water_lower_40
 E water_lower_41
 E water_lower_42
 E water_lower_43
 E water_lower_44
 E water_lower_45
 E water_lower_46
 E water_lower_47
 E water_lower_48
 E water_lower_49
 E water_lower_50
 E water_lower_51
 E water_lower_52
 G demand_1
 G demand_2
 G demand_3
 G demand_4
 G demand_5
 G demand_6
 G demand_7
 G demand_8
 G demand_9
 G demand_10
 G demand_11
 G demand_12
 G demand_13
 G demand_14
 G demand_15
 G demand_16
 G demand_17
 G demand_18
 G demand_19
 G demand_20
 G demand_21
 G demand_22
 G demand_23
 G demand_24
 G demand_25
 G demand_26
 G demand_27
 G demand_28
 G demand_29
 G demand_30
 G demand_31
 G demand_32
 G demand_33
 G demand_34
 G demand_35
 G demand_36
 G demand_37
 G demand_38
 G demand_39
 G demand_40
 G demand_41
 G demand_42
 G demand_43
 G demand_44
 G demand_45
 G demand_46
 G demand_47
 G demand_48
 G demand_49
 G demand_50
 G demand_51
 G demand_52
COLUMNS
    level_upper_1  water_upper_1 1  water_upper_2 -1
    level_upper_2  water_upper_2 1  water_upper_3 -1
    level_upper_3  water_upper_3 1  water_upper_4 -1
    level_upper_4  water_upper_4 1  water_upper_5 -1
    level_upper_5  water_upper_5 1  water_upper_6 -1
    level_upper_6  water_upper_6 1  water_upper_7 -1
    level_upper_7  water_upper_7 1  water_upper_8 -1
    level_upper_8  water_upper_8 1  water_upper_9 -1
    level_upper_9  water_upper_9 1  water_upper_10 -1
    level_upper_10  water_upper_10 1  water_upper_11 -1
    level_upper_11  water_upper_11 1  water_upper_12 -1
    level_upper_12  water_upper_12 1  water_upper_13 -1
    level_upper_13  water_upper_13 1  water_upper_14 -1
    level_upper_14  water_upper_14 1  water_upper_15 -1
    level_upper_15  water_upper_15 1  water_upper_16 -1
    level_upper_16  water_upper_16 1  water_upper_17 -1
    level_upper_17  water_upper_17 1  water_upper_18 -1
    level_upper_18  water_upper_18 1  water_upper_19 -1
    level_upper_19  water_upper_19 1  water_upper_20 -1
    level_upper_20  water_upper_20 1  water_upper_21 -1
    level_upper_21  water_upper_21 1  water_upper_22 -1
    level_upper_22  water_upper_22 1  water_upper_23 -1
    level_upper_23  water_upper_23 1  water_upper_24 -1
    level_upper_24  water_upper_24 1  water_upper_25 -1
    level_upper_25  water_upper_25 1  water_upper_26 -1
    level_upper_26  water_upper_26 1  water_upper_27 -1
    level_upper_27  water_upper_27 1  water_upper_28 -1
    level_upper_28  water_upper_28 1  water_upper_29 -1
    level_upper_29  water_upper_29 1  water_upper_30 -1
    level_upper_30  water_upper_30 1  water_upper_31 -1
    level_upper_31  water_upper_31 1  water_upper_32 -1
    level_upper_32  water_upper_32 1  water_upper_33 -1
    level_upper_33  water_upper_33 1  water_upper_34 -1
    level_upper_34  water_upper_34 1  water_upper_35 -1
    level_upper_35  water_upper_35 1  water_upper_36 -1
    level_upper_36  water_upper_36 1  water_upper_37 -1
    level_upper_37  water_upper_37 1  water_upper_38 -1
    level_upper_38  water_upper_38 1  water_upper_39 -1
    level_upper_39  water_upper_39 1  water_upper_40 -1
    level_upper_40  water_upper_40 1  water_upper_41 -1
    level_upper_41  water_upper_41 1  water_upper_42 -1
    level_upper_42  water_upper_42 1  water_upper_43 -1
    level_upper_43  water_upper_43 1  water_upper_44 -1
    level_upper_44  water_upper_44 1  water_upper_45 -1
    level_upper_45  water_upper_45 1  water_upper_46 -1
    level_upper_46  water_upper_46 1  water_upper_47 -1
    level_upper_47  water_upper_47 1  water_upper_48 -1
    level_upper_48  water_upper_48 1  water_upper_49 -1
    level_upper_49  water_upper_49 1  water_upper_50 -1
    level_upper_50  water_upper_50 1  water_upper_51 -1
    level_upper_51  water_upper_51 1  water_upper_52 -1
    level_upper_52  water_upper_52 1
    turbine_upper_1  water_upper_1 1  water_middle_1 -1
    turbine_upper_1  demand_1 1.2
    turbine_upper_2  water_upper_2 1  water_middle_2 -1
    turbine_upper_2  demand_2 1.2
    turbine_upper_3  water_upper_3 1  water_middle_3 -1
    turbine_upper_3  demand_3 1.2
    turbine_upper_4  water_upper_4 1  water_middle_4 -1
    turbine_upper_4  demand_4 1.2
    turbine_upper_5  water_upper_5 1  water_middle_5 -1
    turbine_upper_5  demand_5 1.2
    turbine_upper_6  water_upper_6 1  water_middle_6 -1
    turbine_upper_6  demand_6 1.2
    turbine_upper_7  water_upper_7 1  water_middle_7 -1
    turbine_upper_7  demand_7 1.2
    turbine_upper_8  water_upper_8 1  water_middle_8 -1
    turbine_upper_8  demand_8 1.2
    turbine_upper_9  water_upper_9 1  water_middle_9 -1
    turbine_upper_9  demand_9 1.2
    turbine_upper_10  water_upper_10 1  water_middle_10 -1
    turbine_upper_10  demand_10 1.2
    turbine_upper_11  water_upper_11 1  water_middle_11 -1
    turbine_upper_11  demand_11 1.2
    turbine_upper_12  water_upper_12 1  water_middle_12 -1
    turbine_upper_12  demand_12 1.2
    turbine_upper_13  water_upper_13 1  water_middle_13 -1
    turbine_upper_13  demand_13 1.2
    turbine_upper_14  water_upper_14 1  water_middle_14 -1
    turbine_upper_14  demand_14 1.2
    turbine_upper_15  water_upper_15 1  water_middle_15 -1
    turbine_upper_15  demand_15 1.2
    turbine_upper_16  water_upper_16 1  water_middle_16 -1
    turbine_upper_16  demand_16 1.2
    turbine_upper_17  water_upper_17 1  water_middle_17 -1
    turbine_upper_17  demand_17 1.2
    turbine_upper_18  water_upper_18 1  water_middle_18 -1
    turbine_upper_18  demand_18 1.2
    turbine_upper_19  water_upper_19 1  water_middle_19 -1
    turbine_upper_19  demand_19 1.2
    turbine_upper_20  water_upper_20 1  water_middle_20 -1
    turbine_upper_20  demand_20 1.2
    turbine_upper_21  water_upper_21 1  water_middle_21 -1
    turbine_upper_21  demand_21 1.2
    turbine_upper_22  water_upper_22 1  water_middle_22 -1
    turbine_upper_22  demand_22 1.2
    turbine_upper_23  water_upper_23 1  water_middle_23 -1
    turbine_upper_23  demand_23 1.2
    turbine_upper_24  water_upper_24 1  water_middle_24 -1
    turbine_upper_24  demand_24 1.2
    turbine_upper_25  water_upper_25 1  water_middle_25 -1
    turbine_upper_25  demand_25 1.2
    turbine_upper_26  water_upper_26 1  water_middle_26 -1
    turbine_upper_26  demand_26 1.2
    turbine_upper_27  water_upper_27 1  water_middle_27 -1
    turbine_upper_27  demand_27 1.2
    turbine_upper_28  water_upper_28 1  water_middle_28 -1
    turbine_upper_28  demand_28 1.2
    turbine_upper_29  water_upper_29 1  water_middle_29 -1
    turbine_upper_29  demand_29 1.2
    turbine_upper_30  water_upper_30 1  water_middle_30 -1
    turbine_upper_30  demand_30 1.2
    turbine_upper_31  water_upper_31 1  water_middle_31 -1
    turbine_upper_31  demand_31 1.2
    turbine_upper_32  water_upper_32 1  water_middle_32 -1
    turbine_upper_32  demand_32 1.2
    turbine_upper_33  water_upper_33 1  water_middle_33 -1
    turbine_upper_33  demand_33 1.2
    turbine_upper_34  water_upper_34 1  water_middle_34 -1
    turbine_upper_34  demand_34 1.2
    turbine_upper_35  water_upper_35 1  water_middle_35 -1
    turbine_upper_35  demand_35 1.2
    turbine_upper_36  water_upper_36 1  water_middle_36 -1
    turbine_upper_36  demand_36 1.2
    turbine_upper_37  water_upper_37 1  water_middle_37 -1
    turbine_upper_37  demand_37 1.2
    turbine_upper_38  water_upper_38 1  water_middle_38 -1
    turbine_upper_38  demand_38 1.2
    turbine_upper_39  water_upper_39 1  water_middle_39 -1
    turbine_upper_39  demand_39 1.2
    turbine_upper_40  water_upper_40 1  water_middle_40 -1
    turbine_upper_40  demand_40 1.2
    turbine_upper_41  water_upper_41 1  water_middle_41 -1
    turbine_upper_41  demand_41 1.2
    turbine_upper_42  water_upper_42 1  water_middle_42 -1
    turbine_upper_42  demand_42 1.2
    turbine_upper_43  water_upper_43 1  water_middle_43 -1
    turbine_upper_43  demand_43 1.2
    turbine_upper_44  water_upper_44 1  water_middle_44 -1
    turbine_upper_44  demand_44 1.2
    turbine_upper_45  water_upper_45 1  water_middle_45 -1
    turbine_upper_45  demand_45 1.2
    turbine_upper_46  water_upper_46 1  water_middle_46 -1
    turbine_upper_46  demand_46 1.2
    turbine_upper_47  water_upper_47 1  water_middle_47 -1
    turbine_upper_47  demand_47 1.2
    turbine_upper_48  water_upper_48 1  water_middle_48 -1
    turbine_upper_48  demand_48 1.2
    turbine_upper_49  water_upper_49 1  water_middle_49 -1
    turbine_upper_49  demand_49 1.2
    turbine_upper_50  water_upper_50 1  water_middle_50 -1
    turbine_upper_50  demand_50 1.2
    turbine_upper_51  water_upper_51 1  water_middle_51 -1
    turbine_upper_51  demand_51 1.2
    turbine_upper_52  water_upper_52 1  water_middle_52 -1
    turbine_upper_52  demand_52 1.2
    spill_upper_1  water_upper_1 1  water_middle_1 -1
    spill_upper_2  water_upper_2 1  water_middle_2 -1
    spill_upper_3  water_upper_3 1  water_middle_3 -1
    spill_upper_4  water_upper_4 1  water_middle_4 -1
    spill_upper_5  water_upper_5 1  water_middle_5 -1
    spill_upper_6  water_upper_6 1  water_middle_6 -1
    spill_upper_7  water_upper_7 1  water_middle_7 -1
    spill_upper_8  water_upper_8 1  water_middle_8 -1
    spill_upper_9  water_upper_9 1  water_middle_9 -1
    spill_upper_10  water_upper_10 1  water_middle_10 -1
    spill_upper_11  water_upper_11 1  water_middle_11 -1
    spill_upper_12  water_upper_12 1  water_middle_12 -1
    spill_upper_13  water_upper_13 1  water_middle_13 -1
    spill_upper_14  water_upper_14 1  water_middle_14 -1
    spill_upper_15  water_upper_15 1  water_middle_15 -1
    spill_upper_16  water_upper_16 1  water_middle_16 -1
    spill_upper_17  water_upper_17 1  water_middle_17 -1
    spill_upper_18  water_upper_18 1  water_middle_18 -1
    spill_upper_19  water_upper_19 1  water_middle_19 -1
    spill_upper_20  water_upper_20 1  water_middle_20 -1
    spill_upper_21  water_upper_21 1  water_middle_21 -1
    spill_upper_22  water_upper_22 1  water_middle_22 -1
    spill_upper_23  water_upper_23 1  water_middle_23 -1
    spill_upper_24  water_upper_24 1  water_middle_24 -1
    spill_upper_25  water_upper_25 1  water_middle_25 -1
    spill_upper_26  water_upper_26 1  water_middle_26 -1
    spill_upper_27  water_upper_27 1  water_middle_27 -1
    spill_upper_28  water_upper_28 1  water_middle_28 -1
    spill_upper_29  water_upper_29 1  water_middle_29 -1
    spill_upper_30  water_upper_30 1  water_middle_30 -1
    spill_upper_31  water_upper_31 1  water_middle_31 -1
    spill_upper_32  water_upper_32 1  water_middle_32 -1
    spill_upper_33  water_upper_33 1  water_middle_33 -1
    spill_upper_34  water_upper_34 1  water_middle_34 -1
    spill_upper_35  water_upper_35 1  water_middle_35 -1
    spill_upper_36  water_upper_36 1  water_middle_36 -1
    spill_upper_37  water_upper_37 1  water_middle_37 -1
    spill_upper_38  water_upper_38 1  water_middle_38 -1
    spill_upper_39  water_upper_39 1  water_middle_39 -1
    spill_upper_40  water_upper_40 1  water_middle_40 -1
    spill_upper_41  water_upper_41 1  water_middle_41 -1
    spill_upper_42  water_upper_42 1  water_middle_42 -1
    spill_upper_43  water_upper_43 1  water_middle_43 -1
    spill_upper_44  water_upper_44 1  water_middle_44 -1
    spill_upper_45  water_upper_45 1  water_middle_45 -1
    spill_upper_46  water_upper_46 1  water_middle_46 -1
    spill_upper_47  water_upper_47 1  water_middle_47 -1
    spill_upper_48  water_upper_48 1  water_middle_48 -1
    spill_upper_49  water_upper_49 1  water_middle_49 -1
    spill_upper_50  water_upper_50 1  water_middle_50 -1
    spill_upper_51  water_upper_51 1  water_middle_51 -1
    spill_upper_52  water_upper_52 1  water_middle_52 -1
    level_middle_1  water_middle_1 1  water_middle_2 -1
    level_middle_2  water_middle_2 1  water_middle_3 -1
    level_middle_3  water_middle_3 1  water_middle_4 -1
    level_middle_4  water_middle_4 1  water_middle_5 -1
    level_middle_5  water_middle_5 1  water_middle_6 -1
    level_middle_6  water_middle_6 1  water_middle_7 -1
    level_middle_7  water_middle_7 1  water_middle_8 -1
    level_middle_8  water_middle_8 1  water_middle_9 -1
    level_middle_9  water_middle_9 1  water_middle_10 -1
    level_middle_10  water_middle_10 1  water_middle_11 -1
    level_middle_11  water_middle_11 1  water_middle_12 -1
    level_middle_12  water_middle_12 1  water_middle_13 -1
    level_middle_13  water_middle_13 1  water_middle_14 -1
    level_middle_14  water_middle_14 1  water_middle_15 -1
    level_middle_15  water_middle_15 1  water_middle_16 -1
    level_middle_16  water_middle_16 1  water_middle_17 -1
    level_middle_17  water_middle_17 1  water_middle_18 -1
    level_middle_18  water_middle_18 1  water_middle_19 -1
    level_middle_19  water_middle_19 1  water_middle_20 -1
    level_middle_20  water_middle_20 1  water_middle_21 -1
    level_middle_21  water_middle_21 1  water_middle_22 -1
    level_middle_22  water_middle_22 1  water_middle_23 -1
    level_middle_23  water_middle_23 1  water_middle_24 -1
    level_middle_24  water_middle_24 1  water_middle_25 -1
    level_middle_25  water_middle_25 1  water_middle_26 -1
    level_middle_26  water_middle_26 1  water_middle_27 -1
    level_middle_27  water_middle_27 1  water_middle_28 -1
    level_middle_28  water_middle_28 1  water_middle_29 -1
    level_middle_29  water_middle_29 1  water_middle_30 -1
    level_middle_30  water_middle_30 1  water_middle_31 -1
    level_middle_31  water_middle_31 1  water_middle_32 -1
    level_middle_32  water_middle_32 1  water_middle_33 -1
    level_middle_33  water_middle_33 1  water_middle_34 -1
    level_middle_34  water_middle_34 1  water_middle_35 -1
    level_middle_35  water_middle_35 1  water_middle_36 -1
    level_middle_36  water_middle_36 1  water_middle_37 -1
    level_middle_37  water_middle_37 1  water_middle_38 -1
    level_middle_38  water_middle_38 1  water_middle_39 -1
    level_middle_39  water_middle_39 1  water_middle_40 -1
    level_middle_40  water_middle_40 1  water_middle_41 -1
    level_middle_41  water_middle_41 1  water_middle_42 -1
    level_middle_42  water_middle_42 1  water_middle_43 -1
    level_middle_43  water_middle_43 1  water_middle_44 -1
    level_middle_44  water_middle_44 1  water_middle_45 -1
    level_middle_45  water_middle_45 1  water_middle_46 -1
    level_middle_46  water_middle_46 1  water_middle_47 -1
    level_middle_47  water_middle_47 1  water_middle_48 -1
    level_middle_48  water_middle_48 1  water_middle_49 -1
    level_middle_49  water_middle_49 1  water_middle_50 -1
    level_middle_50  water_middle_50 1  water_middle_51 -1
    level_middle_51  water_middle_51 1  water_middle_52 -1
    level_middle_52  water_middle_52 1
    turbine_middle_1  water_middle_1 1  water_lower_1 -1
    turbine_middle_1  demand_1 0.8
    turbine_middle_2  water_middle_2 1  water_lower_2 -1
    turbine_middle_2  demand_2 0.8
    turbine_middle_3  water_middle_3 1  water_lower_3 -1
    turbine_middle_3  demand_3 0.8
    turbine_middle_4  water_middle_4 1  water_lower_4 -1
    turbine_middle_4  demand_4 0.8
    turbine_middle_5  water_middle_5 1  water_lower_5 -1
    turbine_middle_5  demand_5 0.8
    turbine_middle_6  water_middle_6 1  water_lower_6 -1
    turbine_middle_6  demand_6 0.8
    turbine_middle_7  water_middle_7 1  water_lower_7 -1
    turbine_middle_7  demand_7 0.8
    turbine_middle_8  water_middle_8 1  water_lower_8 -1
    turbine_middle_8  demand_8 0.8
    turbine_middle_9  water_middle_9 1  water_lower_9 -1
    turbine_middle_9  demand_9 0.8
    turbine_middle_10  water_middle_10 1  water_lower_10 -1
    turbine_middle_10  demand_10 0.8
    turbine_middle_11  water_middle_11 1  water_lower_11 -1
    turbine_middle_11  demand_11 0.8
    turbine_middle_12  water_middle_12 1  water_lower_12 -1
    turbine_middle_12  demand_12 0.8
    turbine_middle_13  water_middle_13 1  water_lower_13 -1
    turbine_middle_13  demand_13 0.8
    turbine_middle_14  water_middle_14 1  water_lower_14 -1
    turbine_middle_14  demand_14 0.8
    turbine_middle_15  water_middle_15 1  water_lower_15 -1
    turbine_middle_15  demand_15 0.8
    turbine_middle_16  water_middle_16 1  water_lower_16 -1
    turbine_middle_16  demand_16 0.8
    turbine_middle_17  water_middle_17 1  water_lower_17 -1
    turbine_middle_17  demand_17 0.8
    turbine_middle_18  water_middle_18 1  water_lower_18 -1
    turbine_middle_18  demand_18 0.8
    turbine_middle_19  water_middle_19 1  water_lower_19 -1
    turbine_middle_19  demand_19 0.8
    turbine_middle_20  water_middle_20 1  water_lower_20 -1
    turbine_middle_20  demand_20 0.8
    turbine_middle_21  water_middle_21 1  water_lower_21 -1
    turbine_middle_21  demand_21 0.8
    turbine_middle_22  water_middle_22 1  water_lower_22 -1
    turbine_middle_22  demand_22 0.8
    turbine_middle_23  water_middle_23 1  water_lower_23 -1
    turbine_middle_23  demand_23 0.8
    turbine_middle_24  water_middle_24 1  water_lower_24 -1
    turbine_middle_24  demand_24 0.8
    turbine_middle_25  water_middle_25 1  water_lower_25 -1
    turbine_middle_25  demand_25 0.8
    turbine_middle_26  water_middle_26 1  water_lower_26 -1
    turbine_middle_26  demand_26 0.8
    turbine_middle_27  water_middle_27 1  water_lower_27 -1
    turbine_middle_27  demand_27 0.8
    turbine_middle_28  water_middle_28 1  water_lower_28 -1
    turbine_middle_28  demand_28 0.8
    turbine_middle_29  water_middle_29 1  water_lower_29 -1
    turbine_middle_29  demand_29 0.8
    turbine_middle_30  water_middle_30 1  water_lower_30 -1
    turbine_middle_30  demand_30 0.8
    turbine_middle_31  water_middle_31 1  water_lower_31 -1
    turbine_middle_31  demand_31 0.8
    turbine_middle_32  water_middle_32 1  water_lower_32 -1
    turbine_middle_32  demand_32 0.8
    turbine_middle_33  water_middle_33 1  water_lower_33 -1
    turbine_middle_33  demand_33 0.8
    turbine_middle_34  water_middle_34 1  water_lower_34 -1
    turbine_middle_34  demand_34 0.8
    turbine_middle_35  water_middle_35 1  water_lower_35 -1
    turbine_middle_35  demand_35 0.8
    turbine_middle_36  water_middle_36 1  water_lower_36 -1
    turbine_middle_36  demand_36 0.8
    turbine_middle_37  water_middle_37 1  water_lower_37 -1
    turbine_middle_37  demand_37 0.8
    turbine_middle_38  water_middle_38 1  water_lower_38 -1
    turbine_middle_38  demand_38 0.8
    turbine_middle_39  water_middle_39 1  water_lower_39 -1
    turbine_middle_39  demand_39 0.8
    turbine_middle_40  water_middle_40 1  water_lower_40 -1
    turbine_middle_40  demand_40 0.8
    turbine_middle_41  water_middle_41 1  water_lower_41 -1
    turbine_middle_41  demand_41 0.8
    turbine_middle_42  water_middle_42 1  water_lower_42 -1
    turbine_middle_42  demand_42 0.8
    turbine_middle_43  water_middle_43 1  water_lower_43 -1
    turbine_middle_43  demand_43 0.8
    turbine_middle_44  water_middle_44 1  water_lower_44 -1
    turbine_middle_44  demand_44 0.8
    turbine_middle_45  water_middle_45 1  water_lower_45 -1
    turbine_middle_45  demand_45 0.8
    turbine_middle_46  water_middle_46 1  water_lower_46 -1
    turbine_middle_46  demand_46 0.8
    turbine_middle_47  water_middle_47 1  water_lower_47 -1
    turbine_middle_47  demand_47 0.8
    turbine_middle_48  water_middle_48 1  water_lower_48 -1
    turbine_middle_48  demand_48 0.8
    turbine_middle_49  water_middle_49 1  water_lower_49 -1
    turbine_middle_49  demand_49 0.8
    turbine_middle_50  water_middle_50 1  water_lower_50 -1
    turbine_middle_50  demand_50 0.8
    turbine_middle_51  water_middle_51 1  water_lower_51 -1
    turbine_middle_51  demand_51 0.8
    turbine_middle_52  water_middle_52 1  water_lower_52 -1
    turbine_middle_52  demand_52 0.8
    spill_middle_1  water_middle_1 1  water_lower_1 -1
    spill_middle_2  water_middle_2 1  water_lower_2 -1
    spill_middle_3  water_middle_3 1  water_lower_3 -1
    spill_middle_4  water_middle_4 1  water_lower_4 -1
    spill_middle_5  water_middle_5 1  water_lower_5 -1
    spill_middle_6  water_middle_6 1  water_lower_6 -1
    spill_middle_7  water_middle_7 1  water_lower_7 -1
    spill_middle_8  water_middle_8 1  water_lower_8 -1
    spill_middle_9  water_middle_9 1  water_lower_9 -1
    spill_middle_10  water_middle_10 1  water_lower_10 -1
    spill_middle_11  water_middle_11 1  water_lower_11 -1
    spill_middle_12  water_middle_12 1  water_lower_12 -1
    spill_middle_13  water_middle_13 1  water_lower_13 -1
    spill_middle_14  water_middle_14 1  water_lower_14 -1
    spill_middle_15  water_middle_15 1  water_lower_15 -1
    spill_middle_16  water_middle_16 1  water_lower_16 -1
    spill_middle_17  water_middle_17 1  water_lower_17 -1
    spill_middle_18  water_middle_18 1  water_lower_18 -1
    spill_middle_19  water_middle_19 1  water_lower_19 -1
    spill_middle_20  water_middle_20 1  water_lower_20 -1
    spill_middle_21  water_middle_21 1  water_lower_21 -1
    spill_middle_22  water_middle_22 1  water_lower_22 -1
    spill_middle_23  water_middle_23 1  water_lower_23 -1
    spill_middle_24  water_middle_24 1  water_lower_24 -1
    spill_middle_25  water_middle_25 1  water_lower_25 -1
    spill_middle_26  water_middle_26 1  water_lower_26 -1
    spill_middle_27  water_middle_27 1  water_lower_27 -1
    spill_middle_28  water_middle_28 1  water_lower_28 -1
    spill_middle_29  water_middle_29 1  water_lower_29 -1
    spill_middle_30  water_middle_30 1  water_lower_30 -1
    spill_middle_31  water_middle_31 1  water_lower_31 -1
    spill_middle_32  water_middle_32 1  water_lower_32 -1
    spill_middle_33  water_middle_33 1  water_lower_33 -1
    spill_middle_34  water_middle_34 1  water_lower_34 -1
    spill_middle_35  water_middle_35 1  water_lower_35 -1
    spill_middle_36  water_middle_36 1  water_lower_36 -1
    spill_middle_37  water_middle_37 1  water_lower_37 -1
    spill_middle_38  water_middle_38 1  water_lower_38 -1
    spill_middle_39  water_middle_39 1  water_lower_39 -1
    spill_middle_40  water_middle_40 1  water_lower_40 -1
    spill_middle_41  water_middle_41 1  water_lower_41 -1
    spill_middle_42  water_middle_42 1  water_lower_42 -1
    spill_middle_43  water_middle_43 1  water_lower_43 -1
    spill_middle_44  water_middle_44 1  water_lower_44 -1
    spill_middle_45  water_middle_45 1  water_lower_45 -1
    spill_middle_46  water_middle_46 1  water_lower_46 -1
    spill_middle_47  water_middle_47 1  water_lower_47 -1
    spill_middle_48  water_middle_48 1  water_lower_48 -1
    spill_middle_49  water_middle_49 1  water_lower_49 -1
    spill_middle_50  water_middle_50 1  water_lower_50 -1
    spill_middle_51  water_middle_51 1  water_lower_51 -1
    spill_middle_52  water_middle_52 1  water_lower_52 -1
    level_lower_1  water_lower_1 1  water_lower_2 -1
    level_lower_2  water_lower_2 1  water_lower_3 -1
    level_lower_3  water_lower_3 1  water_lower_4 -1
    level_lower_4  water_lower_4 1  water_lower_5 -1
    level_lower_5  water_lower_5 1  water_lower_6 -1
    level_lower_6  water_lower_6 1  water_lower_7 -1
    level_lower_7  water_lower_7 1  water_lower_8 -1
    level_lower_8  water_lower_8 1  water_lower_9 -1
    level_lower_9  water_lower_9 1  water_lower_10 -1
    level_lower_10  water_lower_10 1  water_lower_11 -1
    level_lower_11  water_lower_11 1  water_lower_12 -1
    level_lower_12  water_lower_12 1  water_lower_13 -1
    level_lower_13  water_lower_13 1  water_lower_14 -1
    level_lower_14  water_lower_14 1  water_lower_15 -1
    level_lower_15  water_lower_15 1  water_lower_16 -1
    level_lower_16  water_lower_16 1  water_lower_17 -1
    level_lower_17  water_lower_17 1  water_lower_18 -1
    level_lower_18  water_lower_18 1  water_lower_19 -1
    level_lower_19  water_lower_19 1  water_lower_20 -1
    level_lower_20  water_lower_20 1  water_lower_21 -1
    level_lower_21  water_lower_21 1  water_lower_22 -1
    level_lower_22  water_lower_22 1  water_lower_23 -1
    level_lower_23  water_lower_23 1  water_lower_24 -1
    level_lower_24  water_lower_24 1  water_lower_25 -1
    level_lower_25  water_lower_25 1  water_lower_26 -1
    level_lower_26  water_lower_26 1  water_lower_27 -1
    level_lower_27  water_lower_27 1  water_lower_28 -1
    level_lower_28  water_lower_28 1  water_lower_29 -1
    level_lower_29  water_lower_29 1  water_lower_30 -1
    level_lower_30  water_lower_30 1  water_lower_31 -1
    level_lower_31  water_lower_31 1  water_lower_32 -1
    level_lower_32  water_lower_32 1  water_lower_33 -1
    level_lower_33  water_lower_33 1  water_lower_34 -1
    level_lower_34  water_lower_34 1  water_lower_35 -1
    level_lower_35  water_lower_35 1  water_lower_36 -1
    level_lower_36  water_lower_36 1  water_lower_37 -1
    level_lower_37  water_lower_37 1  water_lower_38 -1
    level_lower_38  water_lower_38 1  water_lower_39 -1
    level_lower_39  water_lower_39 1  water_lower_40 -1
    level_lower_40  water_lower_40 1  water_lower_41 -1
    level_lower_41  water_lower_41 1  water_lower_42 -1
    level_lower_42  water_lower_42 1  water_lower_43 -1
    level_lower_43  water_lower_43 1  water_lower_44 -1
    level_lower_44  water_lower_44 1  water_lower_45 -1
    level_lower_45  water_lower_45 1  water_lower_46 -1
    level_lower_46  water_lower_46 1  water_lower_47 -1
    level_lower_47  water_lower_47 1  water_lower_48 -1
    level_lower_48  water_lower_48 1  water_lower_49 -1
    level_lower_49  water_lower_49 1  water_lower_50 -1
    level_lower_50  water_lower_50 1  water_lower_51 -1
    level_lower_51  water_lower_51 1  water_lower_52 -1
    level_lower_52  water_lower_52 1
    turbine_lower_1  water_lower_1 1  demand_1 0.5
    turbine_lower_2  water_lower_2 1  demand_2 0.5
    turbine_lower_3  water_lower_3 1  demand_3 0.5
    turbine_lower_4  water_lower_4 1  demand_4 0.5
    turbine_lower_5  water_lower_5 1  demand_5 0.5
    turbine_lower_6  water_lower_6 1  demand_6 0.5
    turbine_lower_7  water_lower_7 1  demand_7 0.5
    turbine_lower_8  water_lower_8 1  demand_8 0.5
    turbine_lower_9  water_lower_9 1  demand_9 0.5
    turbine_lower_10  water_lower_10 1  demand_10 0.5
    turbine_lower_11  water_lower_11 1  demand_11 0.5
    turbine_lower_12  water_lower_12 1  demand_12 0.5
    turbine_lower_13  water_lower_13 1  demand_13 0.5
    turbine_lower_14  water_lower_14 1  demand_14 0.5
    turbine_lower_15  water_lower_15 1  demand_15 0.5
    turbine_lower_16  water_lower_16 1  demand_16 0.5
    turbine_lower_17  water_lower_17 1  demand_17 0.5
    turbine_lower_18  water_lower_18 1  demand_18 0.5
    turbine_lower_19  water_lower_19 1  demand_19 0.5
    turbine_lower_20  water_lower_20 1  demand_20 0.5
    turbine_lower_21  water_lower_21 1  demand_21 0.5
    turbine_lower_22  water_lower_22 1  demand_22 0.5
    turbine_lower_23  water_lower_23 1  demand_23 0.5
    turbine_lower_24  water_lower_24 1  demand_24 0.5
    turbine_lower_25  water_lower_25 1  demand_25 0.5
    turbine_lower_26  water_lower_26 1  demand_26 0.5
    turbine_lower_27  water_lower_27 1  demand_27 0.5
    turbine_lower_28  water_lower_28 1  demand_28 0.5
    turbine_lower_29  water_lower_29 1  demand_29 0.5
    turbine_lower_30  water_lower_30 1  demand_30 0.5
    turbine_lower_31  water_lower_31 1  demand_31 0.5
    turbine_lower_32  water_lower_32 1  demand_32 0.5
    turbine_lower_33  water_lower_33 1  demand_33 0.5
    turbine_lower_34  water_lower_34 1  demand_34 0.5
    turbine_lower_35  water_lower_35 1  demand_35 0.5
    turbine_lower_36  water_lower_36 1  demand_36 0.5
    turbine_lower_37  water_lower_37 1  demand_37 0.5
    turbine_lower_38  water_lower_38 1  demand_38 0.5
    turbine_lower_39  water_lower_39 1  demand_39 0.5
    turbine_lower_40  water_lower_40 1  demand_40 0.5
    turbine_lower_41  water_lower_41 1  demand_41 0.5
    turbine_lower_42  water_lower_42 1  demand_42 0.5
    turbine_lower_43  water_lower_43 1  demand_43 0.5
    turbine_lower_44  water_lower_44 1  demand_44 0.5
    turbine_lower_45  water_lower_45 1  demand_45 0.5
    turbine_lower_46  water_lower_46 1  demand_46 0.5
    turbine_lower_47  water_lower_47 1  demand_47 0.5
    turbine_lower_48  water_lower_48 1  demand_48 0.5
    turbine_lower_49  water_lower_49 1  demand_49 0.5
    turbine_lower_50  water_lower_50 1  demand_50 0.5
    turbine_lower_51  water_lower_51 1  demand_51 0.5
    turbine_lower_52  water_lower_52 1  demand_52 0.5
    spill_lower_1  water_lower_1 1
    spill_lower_2  water_lower_2 1
    spill_lower_3  water_lower_3 1
    spill_lower_4  water_lower_4 1
    spill_lower_5  water_lower_5 1
    spill_lower_6  water_lower_6 1
    spill_lower_7  water_lower_7 1
    spill_lower_8  water_lower_8 1
    spill_lower_9  water_lower_9 1
    spill_lower_10  water_lower_10 1
    spill_lower_11  water_lower_11 1
    spill_lower_12  water_lower_12 1
    spill_lower_13  water_lower_13 1
    spill_lower_14  water_lower_14 1
    spill_lower_15  water_lower_15 1
    spill_lower_16  water_lower_16 1
    spill_lower_17  water_lower_17 1
    spill_lower_18  water_lower_18 1
    spill_lower_19  water_lower_19 1
    spill_lower_20  water_lower_20 1
    spill_lower_21  water_lower_21 1
    spill_lower_22  water_lower_22 1
    spill_lower_23  water_lower_23 1
    spill_lower_24  water_lower_24 1
    spill_lower_25  water_lower_25 1
    spill_lower_26  water_lower_26 1
    spill_lower_27  water_lower_27 1
    spill_lower_28  water_lower_28 1
    spill_lower_29  water_lower_29 1
    spill_lower_30  water_lower_30 1
    spill_lower_31  water_lower_31 1
    spill_lower_32  water_lower_32 1
    spill_lower_33  water_lower_33 1
    spill_lower_34  water_lower_34 1
    spill_lower_35  water_lower_35 1
    spill_lower_36  water_lower_36 1
    spill_lower_37  water_lower_37 1
    spill_lower_38  water_lower_38 1
    spill_lower_39  water_lower_39 1
    spill_lower_40  water_lower_40 1
    spill_lower_41  water_lower_41 1
    spill_lower_42  water_lower_42 1
    spill_lower_43  water_lower_43 1
    spill_lower_44  water_lower_44 1
    spill_lower_45  water_lower_45 1
    spill_lower_46  water_lower_46 1
    spill_lower_47  water_lower_47 1
    spill_lower_48  water_lower_48 1
    spill_lower_49  water_lower_49 1
    spill_lower_50  water_lower_50 1
    spill_lower_51  water_lower_51 1
    spill_lower_52  water_lower_52 1
    gas_1  cost 71.3  demand_1 1
    gas_2  cost 72.9  demand_2 1
    gas_3  cost 72.1  demand_3 1
    gas_4  cost 72.9  demand_4 1
    gas_5  cost 69.9  demand_5 1
    gas_6  cost 71.5  demand_6 1
    gas_7  cost 70.9  demand_7 1
    gas_8  cost 71.7  demand_8 1
    gas_9  cost 67.1  demand_9 1
    gas_10  cost 67.8  demand_10 1
    gas_11  cost 67.3  demand_11 1
    gas_12  cost 65.8  demand_12 1
    gas_13  cost 62.6  demand_13 1
    gas_14  cost 63.2  demand_14 1
    gas_15  cost 60.4  demand_15 1
    gas_16  cost 58.9  demand_16 1
    gas_17  cost 59.9  demand_17 1
    gas_18  cost 56.1  demand_18 1
    gas_19  cost 55.6  demand_19 1
    gas_20  cost 55.2  demand_20 1
    gas_21  cost 53.8  demand_21 1
    gas_22  cost 52.2  demand_22 1
    gas_23  cost 52  demand_23 1
    gas_24  cost 50  demand_24 1
    gas_25  cost 49.7  demand_25 1
    gas_26  cost 49.7  demand_26 1
    gas_27  cost 48.9  demand_27 1
    gas_28  cost 48.5  demand_28 1
    gas_29  cost 47.7  demand_29 1
    gas_30  cost 48.3  demand_30 1
    gas_31  cost 48  demand_31 1
    gas_32  cost 49.5  demand_32 1
    gas_33  cost 49  demand_33 1
    gas_34  cost 50  demand_34 1
    gas_35  cost 51.8  demand_35 1
    gas_36  cost 52.1  demand_36 1
    gas_37  cost 52.7  demand_37 1
    gas_38  cost 55.5  demand_38 1
    gas_39  cost 55.3  demand_39 1
    gas_40  cost 58.3  demand_40 1
    gas_41  cost 59.6  demand_41 1
    gas_42  cost 59.8  demand_42 1
    gas_43  cost 62.2  demand_43 1
    gas_44  cost 61.1  demand_44 1
    gas_45  cost 63.8  demand_45 1
    gas_46  cost 67  demand_46 1
    gas_47  cost 67.1  demand_47 1
    gas_48  cost 68.2  demand_48 1
    gas_49  cost 69.7  demand_49 1
    gas_50  cost 70.6  demand_50 1
    gas_51  cost 71  demand_51 1
    gas_52  cost 70.9  demand_52 1
    oil_1  cost 164  demand_1 1
    oil_2  cost 165.7  demand_2 1
    oil_3  cost 165.9  demand_3 1
    oil_4  cost 167.1  demand_4 1
    oil_5  cost 172.2  demand_5 1
    oil_6  cost 164.7  demand_6 1
    oil_7  cost 164.3  demand_7 1
    oil_8  cost 161.8  demand_8 1
    oil_9  cost 161.7  demand_9 1
    oil_10  cost 162.8  demand_10 1
    oil_11  cost 159.5  demand_11 1
    oil_12  cost 151.9  demand_12 1
    oil_13  cost 147.8  demand_13 1
    oil_14  cost 150.1  demand_14 1
    oil_15  cost 143.3  demand_15 1
    oil_16  cost 141.6  demand_16 1
    oil_17  cost 133.1  demand_17 1
    oil_18  cost 136.2  demand_18 1
    oil_19  cost 128.6  demand_19 1
    oil_20  cost 126.9  demand_20 1
    oil_21  cost 121.8  demand_21 1
    oil_22  cost 120.9  demand_22 1
    oil_23  cost 121.4  demand_23 1
    oil_24  cost 119.3  demand_24 1
    oil_25  cost 115  demand_25 1
    oil_26  cost 115.6  demand_26 1
    oil_27  cost 112.5  demand_27 1
    oil_28  cost 111.4  demand_28 1
    oil_29  cost 112.3  demand_29 1
    oil_30  cost 110.2  demand_30 1
    oil_31  cost 111.6  demand_31 1
    oil_32  cost 115.2  demand_32 1
    oil_33  cost 117.1  demand_33 1
    oil_34  cost 113.8  demand_34 1
    oil_35  cost 120.7  demand_35 1
    oil_36  cost 123.7  demand_36 1
    oil_37  cost 123.7  demand_37 1
    oil_38  cost 123.7  demand_38 1
    oil_39  cost 131.5  demand_39 1
    oil_40  cost 131.3  demand_40 1
    oil_41  cost 137.8  demand_41 1
    oil_42  cost 139  demand_42 1
    oil_43  cost 144.6  demand_43 1
    oil_44  cost 144.6  demand_44 1
    oil_45  cost 149.7  demand_45 1
    oil_46  cost 153.2  demand_46 1
    oil_47  cost 157.1  demand_47 1
    oil_48  cost 155.7  demand_48 1
    oil_49  cost 165.4  demand_49 1
    oil_50  cost 161  demand_50 1
    oil_51  cost 162.9  demand_51 1
    oil_52  cost 163.8  demand_52 1
RHS
    RHS  water_upper_1 463
    RHS  water_upper_2 13.4
    RHS  water_upper_3 10.9
    RHS  water_upper_4 12.3
    RHS  water_upper_5 12.5
    RHS  water_upper_6 12.4
    RHS  water_upper_7 10.6
    RHS  water_upper_8 12.8
    RHS  water_upper_9 13.1
    RHS  water_upper_10 14.5
    RHS  water_upper_11 15.8
    RHS  water_upper_12 15.8
    RHS  water_upper_13 21.6
    RHS  water_upper_14 28.5
    RHS  water_upper_15 37
    RHS  water_upper_16 38.1
    RHS  water_upper_17 45.5
    RHS  water_upper_18 66.7
    RHS  water_upper_19 67
    RHS  water_upper_20 81.2
    RHS  water_upper_21 92.9
    RHS  water_upper_22 76.8
    RHS  water_upper_23 67.8
    RHS  water_upper_24 63
    RHS  water_upper_25 55.6
    RHS  water_upper_26 37.3
    RHS  water_upper_27 31.9
    RHS  water_upper_28 22.8
    RHS  water_upper_29 21.3
    RHS  water_upper_30 18.4
    RHS  water_upper_31 14
    RHS  water_upper_32 12.8
    RHS  water_upper_33 13
    RHS  water_upper_34 11.8
    RHS  water_upper_35 12.4
    RHS  water_upper_36 13.8
    RHS  water_upper_37 16.1
    RHS  water_upper_38 16.4
    RHS  water_upper_39 23.2
    RHS  water_upper_40 24.9
    RHS  water_upper_41 24.7
    RHS  water_upper_42 23.6
    RHS  water_upper_43 28.3
    RHS  water_upper_44 21.6
    RHS  water_upper_45 19.2
    RHS  water_upper_46 16.7
    RHS  water_upper_47 14.3
    RHS  water_upper_48 16.2
    RHS  water_upper_49 12.4
    RHS  water_upper_50 11.9
    RHS  water_upper_51 13.5
    RHS  water_upper_52 12.5
    RHS  water_middle_1 203.6
    RHS  water_middle_2 3.9
    RHS  water_middle_3 4.5
    RHS  water_middle_4 3.9
    RHS  water_middle_5 4.3
    RHS  water_middle_6 3.5
    RHS  water_middle_7 4.3
    RHS  water_middle_8 4.4
    RHS  water_middle_9 4.6
    RHS  water_middle_10 4.6
    RHS  water_middle_11 4.6
    RHS  water_middle_12 4.8
    RHS  water_middle_13 6.8
    RHS  water_middle_14 9.2
    RHS  water_middle_15 10
    RHS  water_middle_16 13.1
    RHS  water_middle_17 17.9
    RHS  water_middle_18 22.9
    RHS  water_middle_19 27.3
    RHS  water_middle_20 23.6
    RHS  water_middle_21 24.7
    RHS  water_middle_22 29
    RHS  water_middle_23 25.5
    RHS  water_middle_24 22.7
    RHS  water_middle_25 20.3
    RHS  water_middle_26 16
    RHS  water_middle_27 12.2
    RHS  water_middle_28 9.3
    RHS  water_middle_29 6.6
    RHS  water_middle_30 5.8
    RHS  water_middle_31 4.4
    RHS  water_middle_32 4.8
    RHS  water_middle_33 4.6
    RHS  water_middle_34 4.6
    RHS  water_middle_35 4.4
    RHS  water_middle_36 4.7
    RHS  water_middle_37 5.3
    RHS  water_middle_38 5.4
    RHS  water_middle_39 7.9
    RHS  water_middle_40 8.2
    RHS  water_middle_41 8.5
    RHS  water_middle_42 9.1
    RHS  water_middle_43 9.3
    RHS  water_middle_44 7.8
    RHS  water_middle_45 7.9
    RHS  water_middle_46 7
    RHS  water_middle_47 5.2
    RHS  water_middle_48 4.3
    RHS  water_middle_49 4.8
    RHS  water_middle_50 4.8
    RHS  water_middle_51 3.7
    RHS  water_middle_52 4.3
    RHS  water_lower_1 102.6
    RHS  water_lower_2 2.7
    RHS  water_lower_3 2.1
    RHS  water_lower_4 2.1
    RHS  water_lower_5 2.8
    RHS  water_lower_6 2.1
    RHS  water_lower_7 2.2
    RHS  water_lower_8 2.5
    RHS  water_lower_9 2.5
    RHS  water_lower_10 2.8
    RHS  water_lower_11 2.6
    RHS  water_lower_12 3.8
    RHS  water_lower_13 3.7
    RHS  water_lower_14 5.5
    RHS  water_lower_15 5.8
    RHS  water_lower_16 8.4
    RHS  water_lower_17 9.1
    RHS  water_lower_18 12.1
    RHS  water_lower_19 13.8
    RHS  water_lower_20 17
    RHS  water_lower_21 16.2
    RHS  water_lower_22 13.8
    RHS  water_lower_23 16.8
    RHS  water_lower_24 14.3
    RHS  water_lower_25 11.9
    RHS  water_lower_26 7.8
    RHS  water_lower_27 6.4
    RHS  water_lower_28 4.7
    RHS  water_lower_29 3.6
    RHS  water_lower_30 2.9
    RHS  water_lower_31 2.9
    RHS  water_lower_32 2.4
    RHS  water_lower_33 2.3
    RHS  water_lower_34 2.9
    RHS  water_lower_35 2.7
    RHS  water_lower_36 2.6
    RHS  water_lower_37 3.4
    RHS  water_lower_38 3.5
    RHS  water_lower_39 4.3
    RHS  water_lower_40 4.5
    RHS  water_lower_41 5.3
    RHS  water_lower_42 5.6
    RHS  water_lower_43 5.3
    RHS  water_lower_44 4.7
    RHS  water_lower_45 4.7
    RHS  water_lower_46 4.2
    RHS  water_lower_47 2.9
    RHS  water_lower_48 2.6
    RHS  water_lower_49 2.4
    RHS  water_lower_50 2.9
    RHS  water_lower_51 2.8
    RHS  water_lower_52 2.2
    RHS  demand_1 197
    RHS  demand_2 197
    RHS  demand_3 194
    RHS  demand_4 188
    RHS  demand_5 192
    RHS  demand_6 189
    RHS  demand_7 192
    RHS  demand_8 196
    RHS  demand_9 185
    RHS  demand_10 177
    RHS  demand_11 171
    RHS  demand_12 171
    RHS  demand_13 165
    RHS  demand_14 156
    RHS  demand_15 156
    RHS  demand_16 145
    RHS  demand_17 149
    RHS  demand_18 143
    RHS  demand_19 138
    RHS  demand_20 127
    RHS  demand_21 126
    RHS  demand_22 120
    RHS  demand_23 115
    RHS  demand_24 112
    RHS  demand_25 105
    RHS  demand_26 102
    RHS  demand_27 109
    RHS  demand_28 105
    RHS  demand_29 106
    RHS  demand_30 109
    RHS  demand_31 99
    RHS  demand_32 105
    RHS  demand_33 111
    RHS  demand_34 115
    RHS  demand_35 115
    RHS  demand_36 124
    RHS  demand_37 125
    RHS  demand_38 124
    RHS  demand_39 130
    RHS  demand_40 142
    RHS  demand_41 146
    RHS  demand_42 142
    RHS  demand_43 161
    RHS  demand_44 163
    RHS  demand_45 171
    RHS  demand_46 169
    RHS  demand_47 174
    RHS  demand_48 175
    RHS  demand_49 194
    RHS  demand_50 186
    RHS  demand_51 196
    RHS  demand_52 189
BOUNDS
 UP BOUND level_upper_1 900
 UP BOUND level_upper_2 900
 UP BOUND level_upper_3 900
 UP BOUND level_upper_4 900
 UP BOUND level_upper_5 900
 UP BOUND level_upper_6 900
 UP BOUND level_upper_7 900
 UP BOUND level_upper_8 900
 UP BOUND level_upper_9 900
 UP BOUND level_upper_10 900
 UP BOUND level_upper_11 900
 UP BOUND level_upper_12 900
 UP BOUND level_upper_13 900
 UP BOUND level_upper_14 900
 UP BOUND level_upper_15 900
 UP BOUND level_upper_16 900
 UP BOUND level_upper_17 900
 UP BOUND level_upper_18 900
 UP BOUND level_upper_19 900
 UP BOUND level_upper_20 900
 UP BOUND level_upper_21 900
 UP BOUND level_upper_22 900
 UP BOUND level_upper_23 900
 UP BOUND level_upper_24 900
 UP BOUND level_upper_25 900
 UP BOUND level_upper_26 900
 UP BOUND level_upper_27 900
 UP BOUND level_upper_28 900
 UP BOUND level_upper_29 900
 UP BOUND level_upper_30 900
 UP BOUND level_upper_31 900
 UP BOUND level_upper_32 900
 UP BOUND level_upper_33 900
 UP BOUND level_upper_34 900
 UP BOUND level_upper_35 900
 UP BOUND level_upper_36 900
 UP BOUND level_upper_37 900
 UP BOUND level_upper_38 900
 UP BOUND level_upper_39 900
 UP BOUND level_upper_40 900
 UP BOUND level_upper_41 900
 UP BOUND level_upper_42 900
 UP BOUND level_upper_43 900
 UP BOUND level_upper_44 900
 UP BOUND level_upper_45 900
 UP BOUND level_upper_46 900
 UP BOUND level_upper_47 900
 UP BOUND level_upper_48 900
 UP BOUND level_upper_49 900
 UP BOUND level_upper_50 900
 UP BOUND level_upper_51 900
 LO BOUND level_upper_52 450
 UP BOUND level_upper_52 900
 UP BOUND turbine_upper_1 45
 UP BOUND turbine_upper_2 45
 UP BOUND turbine_upper_3 45
 UP BOUND turbine_upper_4 45
 UP BOUND turbine_upper_5 45
 UP BOUND turbine_upper_6 45
 UP BOUND turbine_upper_7 45
 UP BOUND turbine_upper_8 45
 UP BOUND turbine_upper_9 45
 UP BOUND turbine_upper_10 45
 UP BOUND turbine_upper_11 45
 UP BOUND turbine_upper_12 45
 UP BOUND turbine_upper_13 45
 UP BOUND turbine_upper_14 45
 UP BOUND turbine_upper_15 45
 UP BOUND turbine_upper_16 45
 UP BOUND turbine_upper_17 45
 UP BOUND turbine_upper_18 45
 UP BOUND turbine_upper_19 45
 UP BOUND turbine_upper_20 45
 UP BOUND turbine_upper_21 45
 UP BOUND turbine_upper_22 45
 UP BOUND turbine_upper_23 45
 UP BOUND turbine_upper_24 45
 UP BOUND turbine_upper_25 45
 UP BOUND turbine_upper_26 45
 UP BOUND turbine_upper_27 45
 UP BOUND turbine_upper_28 45
 UP BOUND turbine_upper_29 45
 UP BOUND turbine_upper_30 45
 UP BOUND turbine_upper_31 45
 UP BOUND turbine_upper_32 45
 UP BOUND turbine_upper_33 45
 UP BOUND turbine_upper_34 45
 UP BOUND turbine_upper_35 45
 UP BOUND turbine_upper_36 45
 UP BOUND turbine_upper_37 45
 UP BOUND turbine_upper_38 45
 UP BOUND turbine_upper_39 45
 UP BOUND turbine_upper_40 45
 UP BOUND turbine_upper_41 45
 UP BOUND turbine_upper_42 45
 UP BOUND turbine_upper_43 45
 UP BOUND turbine_upper_44 45
 UP BOUND turbine_upper_45 45
 UP BOUND turbine_upper_46 45
 UP BOUND turbine_upper_47 45
 UP BOUND turbine_upper_48 45
 UP BOUND turbine_upper_49 45
 UP BOUND turbine_upper_50 45
 UP BOUND turbine_upper_51 45
 UP BOUND turbine_upper_52 45
 UP BOUND level_middle_1 400
 UP BOUND level_middle_2 400
 UP BOUND level_middle_3 400
 UP BOUND level_middle_4 400
 UP BOUND level_middle_5 400
 UP BOUND level_middle_6 400
 UP BOUND level_middle_7 400
 UP BOUND level_middle_8 400
 UP BOUND level_middle_9 400
 UP BOUND level_middle_10 400
 UP BOUND level_middle_11 400
 UP BOUND level_middle_12 400
 UP BOUND level_middle_13 400
 UP BOUND level_middle_14 400
 UP BOUND level_middle_15 400
 UP BOUND level_middle_16 400
 UP BOUND level_middle_17 400
 UP BOUND level_middle_18 400
 UP BOUND level_middle_19 400
 UP BOUND level_middle_20 400
 UP BOUND level_middle_21 400
 UP BOUND level_middle_22 400
 UP BOUND level_middle_23 400
 UP BOUND level_middle_24 400
 UP BOUND level_middle_25 400
 UP BOUND level_middle_26 400
 UP BOUND level_middle_27 400
 UP BOUND level_middle_28 400
 UP BOUND level_middle_29 400
 UP BOUND level_middle_30 400
 UP BOUND level_middle_31 400
 UP BOUND level_middle_32 400
 UP BOUND level_middle_33 400
 UP BOUND level_middle_34 400
 UP BOUND level_middle_35 400
 UP BOUND level_middle_36 400
 UP BOUND level_middle_37 400
 UP BOUND level_middle_38 400
 UP BOUND level_middle_39 400
 UP BOUND level_middle_40 400
 UP BOUND level_middle_41 400
 UP BOUND level_middle_42 400
 UP BOUND level_middle_43 400
 UP BOUND level_middle_44 400
 UP BOUND level_middle_45 400
 UP BOUND level_middle_46 400
 UP BOUND level_middle_47 400
 UP BOUND level_middle_48 400
 UP BOUND level_middle_49 400
 UP BOUND level_middle_50 400
 UP BOUND level_middle_51 400
 LO BOUND level_middle_52 200
 UP BOUND level_middle_52 400
 UP BOUND turbine_middle_1 60
 UP BOUND turbine_middle_2 60
 UP BOUND turbine_middle_3 60
 UP BOUND turbine_middle_4 60
 UP BOUND turbine_middle_5 60
 UP BOUND turbine_middle_6 60
 UP BOUND turbine_middle_7 60
 UP BOUND turbine_middle_8 60
 UP BOUND turbine_middle_9 60
 UP BOUND turbine_middle_10 60
 UP BOUND turbine_middle_11 60
 UP BOUND turbine_middle_12 60
 UP BOUND turbine_middle_13 60
 UP BOUND turbine_middle_14 60
 UP BOUND turbine_middle_15 60
 UP BOUND turbine_middle_16 60
 UP BOUND turbine_middle_17 60
 UP BOUND turbine_middle_18 60
 UP BOUND turbine_middle_19 60
 UP BOUND turbine_middle_20 60
 UP BOUND turbine_middle_21 60
 UP BOUND turbine_middle_22 60
 UP BOUND turbine_middle_23 60
 UP BOUND turbine_middle_24 60
 UP BOUND turbine_middle_25 60
 UP BOUND turbine_middle_26 60
 UP BOUND turbine_middle_27 60
 UP BOUND turbine_middle_28 60
 UP BOUND turbine_middle_29 60
 UP BOUND turbine_middle_30 60
 UP BOUND turbine_middle_31 60
 UP BOUND turbine_middle_32 60
 UP BOUND turbine_middle_33 60
 UP BOUND turbine_middle_34 60
 UP BOUND turbine_middle_35 60
 UP BOUND turbine_middle_36 60
 UP BOUND turbine_middle_37 60
 UP BOUND turbine_middle_38 60
 UP BOUND turbine_middle_39 60
 UP BOUND turbine_middle_40 60
 UP BOUND turbine_middle_41 60
 UP BOUND turbine_middle_42 60
 UP BOUND turbine_middle_43 60
 UP BOUND turbine_middle_44 60
 UP BOUND turbine_middle_45 60
 UP BOUND turbine_middle_46 60
 UP BOUND turbine_middle_47 60
 UP BOUND turbine_middle_48 60
 UP BOUND turbine_middle_49 60
 UP BOUND turbine_middle_50 60
 UP BOUND turbine_middle_51 60
 UP BOUND turbine_middle_52 60
 UP BOUND level_lower_1 200
 UP BOUND level_lower_2 200
 UP BOUND level_lower_3 200
 UP BOUND level_lower_4 200
 UP BOUND level_lower_5 200
 UP BOUND level_lower_6 200
 UP BOUND level_lower_7 200
 UP BOUND level_lower_8 200
 UP BOUND level_lower_9 200
 UP BOUND level_lower_10 200
 UP BOUND level_lower_11 200
 UP BOUND level_lower_12 200
 UP BOUND level_lower_13 200
 UP BOUND level_lower_14 200
 UP BOUND level_lower_15 200
 UP BOUND level_lower_16 200
 UP BOUND level_lower_17 200
 UP BOUND level_lower_18 200
 UP BOUND level_lower_19 200
 UP BOUND level_lower_20 200
 UP BOUND level_lower_21 200
 UP BOUND level_lower_22 200
 UP BOUND level_lower_23 200
 UP BOUND level_lower_24 200
 UP BOUND level_lower_25 200
 UP BOUND level_lower_26 200
 UP BOUND level_lower_27 200
 UP BOUND level_lower_28 200
 UP BOUND level_lower_29 200
 UP BOUND level_lower_30 200
 UP BOUND level_lower_31 200
 UP BOUND level_lower_32 200
 UP BOUND level_lower_33 200
 UP BOUND level_lower_34 200
 UP BOUND level_lower_35 200
 UP BOUND level_lower_36 200
 UP BOUND level_lower_37 200
 UP BOUND level_lower_38 200
 UP BOUND level_lower_39 200
 UP BOUND level_lower_40 200
 UP BOUND level_lower_41 200
 UP BOUND level_lower_42 200
 UP BOUND level_lower_43 200
 UP BOUND level_lower_44 200
 UP BOUND level_lower_45 200
 UP BOUND level_lower_46 200
 UP BOUND level_lower_47 200
 UP BOUND level_lower_48 200
 UP BOUND level_lower_49 200
 UP BOUND level_lower_50 200
 UP BOUND level_lower_51 200
 LO BOUND level_lower_52 100
 UP BOUND level_lower_52 200
 UP BOUND turbine_lower_1 75
 UP BOUND turbine_lower_2 75
 UP BOUND turbine_lower_3 75
 UP BOUND turbine_lower_4 75
 UP BOUND turbine_lower_5 75
 UP BOUND turbine_lower_6 75
 UP BOUND turbine_lower_7 75
 UP BOUND turbine_lower_8 75
 UP BOUND turbine_lower_9 75
 UP BOUND turbine_lower_10 75
 UP BOUND turbine_lower_11 75
 UP BOUND turbine_lower_12 75
 UP BOUND turbine_lower_13 75
 UP BOUND turbine_lower_14 75
 UP BOUND turbine_lower_15 75
 UP BOUND turbine_lower_16 75
 UP BOUND turbine_lower_17 75
 UP BOUND turbine_lower_18 75
 UP BOUND turbine_lower_19 75
 UP BOUND turbine_lower_20 75
 UP BOUND turbine_lower_21 75
 UP BOUND turbine_lower_22 75
 UP BOUND turbine_lower_23 75
 UP BOUND turbine_lower_24 75
 UP BOUND turbine_lower_25 75
 UP BOUND turbine_lower_26 75
 UP BOUND turbine_lower_27 75
 UP BOUND turbine_lower_28 75
 UP BOUND turbine_lower_29 75
 UP BOUND turbine_lower_30 75
 UP BOUND turbine_lower_31 75
 UP BOUND turbine_lower_32 75
 UP BOUND turbine_lower_33 75
 UP BOUND turbine_lower_34 75
 UP BOUND turbine_lower_35 75
 UP BOUND turbine_lower_36 75
 UP BOUND turbine_lower_37 75
 UP BOUND turbine_lower_38 75
 UP BOUND turbine_lower_39 75
 UP BOUND turbine_lower_40 75
 UP BOUND turbine_lower_41 75
 UP BOUND turbine_lower_42 75
 UP BOUND turbine_lower_43 75
 UP BOUND turbine_lower_44 75
 UP BOUND turbine_lower_45 75
 UP BOUND turbine_lower_46 75
 UP BOUND turbine_lower_47 75
 UP BOUND turbine_lower_48 75
 UP BOUND turbine_lower_49 75
 UP BOUND turbine_lower_50 75
 UP BOUND turbine_lower_51 75
 UP BOUND turbine_lower_52 75
 UP BOUND gas_1 70
 UP BOUND gas_2 70
 UP BOUND gas_3 70
 UP BOUND gas_4 70
 UP BOUND gas_5 70
 UP BOUND gas_6 70
 UP BOUND gas_7 70
 UP BOUND gas_8 70
 UP BOUND gas_9 70
 UP BOUND gas_10 70
 UP BOUND gas_11 70
 UP BOUND gas_12 70
 UP BOUND gas_13 70
 UP BOUND gas_14 70
 UP BOUND gas_15 70
 UP BOUND gas_16 70
 UP BOUND gas_17 70
 UP BOUND gas_18 70
 UP BOUND gas_19 70
 UP BOUND gas_20 70
 UP BOUND gas_21 70
 UP BOUND gas_22 70
 UP BOUND gas_23 70
 UP BOUND gas_24 70
 UP BOUND gas_25 70
 UP BOUND gas_26 70
 UP BOUND gas_27 70
 UP BOUND gas_28 70
 UP BOUND gas_29 70
 UP BOUND gas_30 70
 UP BOUND gas_31 70
 UP BOUND gas_32 70
 UP BOUND gas_33 70
 UP BOUND gas_34 70
 UP BOUND gas_35 70
 UP BOUND gas_36 70
 UP BOUND gas_37 70
 UP BOUND gas_38 70
 UP BOUND gas_39 70
 UP BOUND gas_40 70
 UP BOUND gas_41 70
 UP BOUND gas_42 70
 UP BOUND gas_43 70
 UP BOUND gas_44 70
 UP BOUND gas_45 70
 UP BOUND gas_46 70
 UP BOUND gas_47 70
 UP BOUND gas_48 70
 UP BOUND gas_49 70
 UP BOUND gas_50 70
 UP BOUND gas_51 70
 UP BOUND gas_52 70
ENDATA
