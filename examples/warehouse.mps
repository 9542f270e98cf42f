* A grain merchant buys and sells for 60 months, with a store of 1,000 tons and limited handling.
* Only the stock passes from one month to the next.
NAME warehouse
OBJSENSE
    MAX
ROWS
 N profit
 E balance_1
 L on_hand_1
 L handling_1
 E balance_2
 L on_hand_2
 L handling_2
 E balance_3
 L on_hand_3
 L handling_3
 E balance_4
 L on_hand_4
 L handling_4
 E balance_5
 L on_hand_5
 L handling_5
 E balance_6
 L on_hand_6
 L handling_6
 E balance_7
 L on_hand_7
 L handling_7
 E balance_8
 L on_hand_8
 L handling_8
 E balance_9
 L on_hand_9
 L handling_9
 E balance_10
 L on_hand_10
 L handling_10
 E balance_11
 L on_hand_11
 L handling_11
 E balance_12
 L on_hand_12
 L handling_12
 E balance_13
 L on_hand_13
 L handling_13
 E balance_14
 L on_hand_14
 L handling_14
 E balance_15
 L on_hand_15
 L handling_15
 E balance_16
 L on_hand_16
 L handling_16
 E balance_17
 L on_hand_17
 L handling_17
 E balance_18
 L on_hand_18
 L handling_18
 E balance_19
 L on_hand_19
 L handling_19
 E balance_20
 L on_hand_20
 L handling_20
 E balance_21
 L on_hand_21
 L handling_21
 E balance_22
 L on_hand_22
 L handling_22
 E balance_23
 L on_hand_23
 L handling_23
 E balance_24
 L on_hand_24
 L handling_24
 E balance_25
 L on_hand_25
 L handling_25
 E balance_26
 L on_hand_26
 L handling_26
 E balance_27
 L on_hand_27
 L handling_27
 E balance_28
 L on_hand_28
 L handling_28
 E balance_29
 L on_hand_29
 L handling_29
 E balance_30
 L on_hand_30
 L handling_30
 E balance_31
 L on_hand_31
 L handling_31
 E balance_32
 L on_hand_32
 L handling_32
 E balance_33
 L on_hand_33
 L handling_33
 E balance_34
 L on_hand_34
 L handling_34
 E balance_35
 L on_hand_35
 L handling_35
 E balance_36
 L on_hand_36
 L handling_36
 E balance_37
 L on_hand_37
 L handling_37
 E balance_38
 L on_hand_38
 L handling_38
 E balance_39
 L on_hand_39
 L handling_39
 E balance_40
 L on_hand_40
 L handling_40
 E balance_41
 L on_hand_41
 L handling_41
 E balance_42
 L on_hand_42
 L handling_42
 E balance_43
 L on_hand_43
 L handling_43
 E balance_44
 L on_hand_44
 L handling_44
 E balance_45
 L on_hand_45
 L handling_45
 E balance_46
 L on_hand_46
 L handling_46
 E balance_47
 L on_hand_47
 L handling_47
 E balance_48
 L on_hand_48
 L handling_48
 E balance_49
 L on_hand_49
 L handling_49
 E balance_50
 L on_hand_50
 L handling_50
 E balance_51
 L on_hand_51
 L handling_51
 E balance_52
 L on_hand_52
 L handling_52
 E balance_53
 L on_hand_53
 L handling_53
 E balance_54
 L on_hand_54
 L handling_54
 E balance_55
 L on_hand_55
 L handling_55
 E balance_56
 L on_hand_56
 L handling_56
 E balance_57
 L on_hand_57
 L handling_57
 E balance_58
 L on_hand_58
 L handling_58
 E balance_59
 L on_hand_59
 L handling_59
 E balance_60
 L on_hand_60
 L handling_60
COLUMNS
    buy_1  profit -161.4  balance_1 -1
    buy_1  handling_1 1
    sell_1  profit 157.4  balance_1 1
    sell_1  on_hand_1 1  handling_1 1.25
    stock_1  profit -1.5  balance_1 1
    stock_1  balance_2 -1  on_hand_2 -1
    buy_2  profit -177.6  balance_2 -1
    buy_2  handling_2 1
    sell_2  profit 173.6  balance_2 1
    sell_2  on_hand_2 1  handling_2 1.25
    stock_2  profit -1.5  balance_2 1
    stock_2  balance_3 -1  on_hand_3 -1
    buy_3  profit -191.9  balance_3 -1
    buy_3  handling_3 1
    sell_3  profit 187.9  balance_3 1
    sell_3  on_hand_3 1  handling_3 1.25
    stock_3  profit -1.5  balance_3 1
    stock_3  balance_4 -1  on_hand_4 -1
    buy_4  profit -200.1  balance_4 -1
    buy_4  handling_4 1
    sell_4  profit 196.1  balance_4 1
    sell_4  on_hand_4 1  handling_4 1.25
    stock_4  profit -1.5  balance_4 1
    stock_4  balance_5 -1  on_hand_5 -1
    buy_5  profit -204.7  balance_5 -1
    buy_5  handling_5 1
    sell_5  profit 200.7  balance_5 1
    sell_5  on_hand_5 1  handling_5 1.25
    stock_5  profit -1.5  balance_5 1
    stock_5  balance_6 -1  on_hand_6 -1
    buy_6  profit -202.1  balance_6 -1
    buy_6  handling_6 1
    sell_6  profit 198.1  balance_6 1
    sell_6  on_hand_6 1  handling_6 1.25
    stock_6  profit -1.5  balance_6 1
    stock_6  balance_7 -1  on_hand_7 -1
    buy_7  profit -192.1  balance_7 -1
    buy_7  handling_7 1
    sell_7  profit 188.1  balance_7 1
    sell_7  on_hand_7 1  handling_7 1.25
    stock_7  profit -1.5  balance_7 1
    stock_7  balance_8 -1  on_hand_8 -1
    buy_8  profit -186.5  balance_8 -1
    buy_8  handling_8 1
    sell_8  profit 182.5  balance_8 1
    sell_8  on_hand_8 1  handling_8 1.25
    stock_8  profit -1.5  balance_8 1
    stock_8  balance_9 -1  on_hand_9 -1
    buy_9  profit -162.4  balance_9 -1
    buy_9  handling_9 1
    sell_9  profit 158.4  balance_9 1
    sell_9  on_hand_9 1  handling_9 1.25
    stock_9  profit -1.5  balance_9 1
    stock_9  balance_10 -1  on_hand_10 -1
    buy_10  profit -162.9  balance_10 -1
    buy_10  handling_10 1
    sell_10  profit 158.9  balance_10 1
    sell_10  on_hand_10 1  handling_10 1.25
    stock_10  profit -1.5  balance_10 1
    stock_10  balance_11 -1  on_hand_11 -1
    buy_11  profit -157.1  balance_11 -1
    buy_11  handling_11 1
    sell_11  profit 153.1  balance_11 1
    sell_11  on_hand_11 1  handling_11 1.25
    stock_11  profit -1.5  balance_11 1
    stock_11  balance_12 -1  on_hand_12 -1
    buy_12  profit -163.5  balance_12 -1
    buy_12  handling_12 1
    sell_12  profit 159.5  balance_12 1
    sell_12  on_hand_12 1  handling_12 1.25
    stock_12  profit -1.5  balance_12 1
    stock_12  balance_13 -1  on_hand_13 -1
    buy_13  profit -171.9  balance_13 -1
    buy_13  handling_13 1
    sell_13  profit 167.9  balance_13 1
    sell_13  on_hand_13 1  handling_13 1.25
    stock_13  profit -1.5  balance_13 1
    stock_13  balance_14 -1  on_hand_14 -1
    buy_14  profit -178.4  balance_14 -1
    buy_14  handling_14 1
    sell_14  profit 174.4  balance_14 1
    sell_14  on_hand_14 1  handling_14 1.25
    stock_14  profit -1.5  balance_14 1
    stock_14  balance_15 -1  on_hand_15 -1
    buy_15  profit -190.4  balance_15 -1
    buy_15  handling_15 1
    sell_15  profit 186.4  balance_15 1
    sell_15  on_hand_15 1  handling_15 1.25
    stock_15  profit -1.5  balance_15 1
    stock_15  balance_16 -1  on_hand_16 -1
    buy_16  profit -204.2  balance_16 -1
    buy_16  handling_16 1
    sell_16  profit 200.2  balance_16 1
    sell_16  on_hand_16 1  handling_16 1.25
    stock_16  profit -1.5  balance_16 1
    stock_16  balance_17 -1  on_hand_17 -1
    buy_17  profit -205.4  balance_17 -1
    buy_17  handling_17 1
    sell_17  profit 201.4  balance_17 1
    sell_17  on_hand_17 1  handling_17 1.25
    stock_17  profit -1.5  balance_17 1
    stock_17  balance_18 -1  on_hand_18 -1
    buy_18  profit -198.3  balance_18 -1
    buy_18  handling_18 1
    sell_18  profit 194.3  balance_18 1
    sell_18  on_hand_18 1  handling_18 1.25
    stock_18  profit -1.5  balance_18 1
    stock_18  balance_19 -1  on_hand_19 -1
    buy_19  profit -201.2  balance_19 -1
    buy_19  handling_19 1
    sell_19  profit 197.2  balance_19 1
    sell_19  on_hand_19 1  handling_19 1.25
    stock_19  profit -1.5  balance_19 1
    stock_19  balance_20 -1  on_hand_20 -1
    buy_20  profit -191.2  balance_20 -1
    buy_20  handling_20 1
    sell_20  profit 187.2  balance_20 1
    sell_20  on_hand_20 1  handling_20 1.25
    stock_20  profit -1.5  balance_20 1
    stock_20  balance_21 -1  on_hand_21 -1
    buy_21  profit -165.2  balance_21 -1
    buy_21  handling_21 1
    sell_21  profit 161.2  balance_21 1
    sell_21  on_hand_21 1  handling_21 1.25
    stock_21  profit -1.5  balance_21 1
    stock_21  balance_22 -1  on_hand_22 -1
    buy_22  profit -164.2  balance_22 -1
    buy_22  handling_22 1
    sell_22  profit 160.2  balance_22 1
    sell_22  on_hand_22 1  handling_22 1.25
    stock_22  profit -1.5  balance_22 1
    stock_22  balance_23 -1  on_hand_23 -1
    buy_23  profit -170  balance_23 -1
    buy_23  handling_23 1
    sell_23  profit 166  balance_23 1
    sell_23  on_hand_23 1  handling_23 1.25
    stock_23  profit -1.5  balance_23 1
    stock_23  balance_24 -1  on_hand_24 -1
    buy_24  profit -166.1  balance_24 -1
    buy_24  handling_24 1
    sell_24  profit 162.1  balance_24 1
    sell_24  on_hand_24 1  handling_24 1.25
    stock_24  profit -1.5  balance_24 1
    stock_24  balance_25 -1  on_hand_25 -1
    buy_25  profit -171.9  balance_25 -1
    buy_25  handling_25 1
    sell_25  profit 167.9  balance_25 1
    sell_25  on_hand_25 1  handling_25 1.25
    stock_25  profit -1.5  balance_25 1
    stock_25  balance_26 -1  on_hand_26 -1
    buy_26  profit -181.2  balance_26 -1
    buy_26  handling_26 1
    sell_26  profit 177.2  balance_26 1
    sell_26  on_hand_26 1  handling_26 1.25
    stock_26  profit -1.5  balance_26 1
    stock_26  balance_27 -1  on_hand_27 -1
    buy_27  profit -190.8  balance_27 -1
    buy_27  handling_27 1
    sell_27  profit 186.8  balance_27 1
    sell_27  on_hand_27 1  handling_27 1.25
    stock_27  profit -1.5  balance_27 1
    stock_27  balance_28 -1  on_hand_28 -1
    buy_28  profit -200.2  balance_28 -1
    buy_28  handling_28 1
    sell_28  profit 196.2  balance_28 1
    sell_28  on_hand_28 1  handling_28 1.25
    stock_28  profit -1.5  balance_28 1
    stock_28  balance_29 -1  on_hand_29 -1
    buy_29  profit -201.8  balance_29 -1
    buy_29  handling_29 1
    sell_29  profit 197.8  balance_29 1
    sell_29  on_hand_29 1  handling_29 1.25
    stock_29  profit -1.5  balance_29 1
    stock_29  balance_30 -1  on_hand_30 -1
    buy_30  profit -204  balance_30 -1
    buy_30  handling_30 1
    sell_30  profit 200  balance_30 1
    sell_30  on_hand_30 1  handling_30 1.25
    stock_30  profit -1.5  balance_30 1
    stock_30  balance_31 -1  on_hand_31 -1
    buy_31  profit -191.4  balance_31 -1
    buy_31  handling_31 1
    sell_31  profit 187.4  balance_31 1
    sell_31  on_hand_31 1  handling_31 1.25
    stock_31  profit -1.5  balance_31 1
    stock_31  balance_32 -1  on_hand_32 -1
    buy_32  profit -180.2  balance_32 -1
    buy_32  handling_32 1
    sell_32  profit 176.2  balance_32 1
    sell_32  on_hand_32 1  handling_32 1.25
    stock_32  profit -1.5  balance_32 1
    stock_32  balance_33 -1  on_hand_33 -1
    buy_33  profit -166.2  balance_33 -1
    buy_33  handling_33 1
    sell_33  profit 162.2  balance_33 1
    sell_33  on_hand_33 1  handling_33 1.25
    stock_33  profit -1.5  balance_33 1
    stock_33  balance_34 -1  on_hand_34 -1
    buy_34  profit -162.7  balance_34 -1
    buy_34  handling_34 1
    sell_34  profit 158.7  balance_34 1
    sell_34  on_hand_34 1  handling_34 1.25
    stock_34  profit -1.5  balance_34 1
    stock_34  balance_35 -1  on_hand_35 -1
    buy_35  profit -156.4  balance_35 -1
    buy_35  handling_35 1
    sell_35  profit 152.4  balance_35 1
    sell_35  on_hand_35 1  handling_35 1.25
    stock_35  profit -1.5  balance_35 1
    stock_35  balance_36 -1  on_hand_36 -1
    buy_36  profit -162.2  balance_36 -1
    buy_36  handling_36 1
    sell_36  profit 158.2  balance_36 1
    sell_36  on_hand_36 1  handling_36 1.25
    stock_36  profit -1.5  balance_36 1
    stock_36  balance_37 -1  on_hand_37 -1
    buy_37  profit -175.2  balance_37 -1
    buy_37  handling_37 1
    sell_37  profit 171.2  balance_37 1
    sell_37  on_hand_37 1  handling_37 1.25
    stock_37  profit -1.5  balance_37 1
    stock_37  balance_38 -1  on_hand_38 -1
    buy_38  profit -183.5  balance_38 -1
    buy_38  handling_38 1
    sell_38  profit 179.5  balance_38 1
    sell_38  on_hand_38 1  handling_38 1.25
    stock_38  profit -1.5  balance_38 1
    stock_38  balance_39 -1  on_hand_39 -1
    buy_39  profit -195  balance_39 -1
    buy_39  handling_39 1
    sell_39  profit 191  balance_39 1
    sell_39  on_hand_39 1  handling_39 1.25
    stock_39  profit -1.5  balance_39 1
    stock_39  balance_40 -1  on_hand_40 -1
    buy_40  profit -202.5  balance_40 -1
    buy_40  handling_40 1
    sell_40  profit 198.5  balance_40 1
    sell_40  on_hand_40 1  handling_40 1.25
    stock_40  profit -1.5  balance_40 1
    stock_40  balance_41 -1  on_hand_41 -1
    buy_41  profit -204.2  balance_41 -1
    buy_41  handling_41 1
    sell_41  profit 200.2  balance_41 1
    sell_41  on_hand_41 1  handling_41 1.25
    stock_41  profit -1.5  balance_41 1
    stock_41  balance_42 -1  on_hand_42 -1
    buy_42  profit -200.5  balance_42 -1
    buy_42  handling_42 1
    sell_42  profit 196.5  balance_42 1
    sell_42  on_hand_42 1  handling_42 1.25
    stock_42  profit -1.5  balance_42 1
    stock_42  balance_43 -1  on_hand_43 -1
    buy_43  profit -191.8  balance_43 -1
    buy_43  handling_43 1
    sell_43  profit 187.8  balance_43 1
    sell_43  on_hand_43 1  handling_43 1.25
    stock_43  profit -1.5  balance_43 1
    stock_43  balance_44 -1  on_hand_44 -1
    buy_44  profit -185  balance_44 -1
    buy_44  handling_44 1
    sell_44  profit 181  balance_44 1
    sell_44  on_hand_44 1  handling_44 1.25
    stock_44  profit -1.5  balance_44 1
    stock_44  balance_45 -1  on_hand_45 -1
    buy_45  profit -166.7  balance_45 -1
    buy_45  handling_45 1
    sell_45  profit 162.7  balance_45 1
    sell_45  on_hand_45 1  handling_45 1.25
    stock_45  profit -1.5  balance_45 1
    stock_45  balance_46 -1  on_hand_46 -1
    buy_46  profit -168.3  balance_46 -1
    buy_46  handling_46 1
    sell_46  profit 164.3  balance_46 1
    sell_46  on_hand_46 1  handling_46 1.25
    stock_46  profit -1.5  balance_46 1
    stock_46  balance_47 -1  on_hand_47 -1
    buy_47  profit -160.1  balance_47 -1
    buy_47  handling_47 1
    sell_47  profit 156.1  balance_47 1
    sell_47  on_hand_47 1  handling_47 1.25
    stock_47  profit -1.5  balance_47 1
    stock_47  balance_48 -1  on_hand_48 -1
    buy_48  profit -160  balance_48 -1
    buy_48  handling_48 1
    sell_48  profit 156  balance_48 1
    sell_48  on_hand_48 1  handling_48 1.25
    stock_48  profit -1.5  balance_48 1
    stock_48  balance_49 -1  on_hand_49 -1
    buy_49  profit -169  balance_49 -1
    buy_49  handling_49 1
    sell_49  profit 165  balance_49 1
    sell_49  on_hand_49 1  handling_49 1.25
    stock_49  profit -1.5  balance_49 1
    stock_49  balance_50 -1  on_hand_50 -1
    buy_50  profit -179.3  balance_50 -1
    buy_50  handling_50 1
    sell_50  profit 175.3  balance_50 1
    sell_50  on_hand_50 1  handling_50 1.25
    stock_50  profit -1.5  balance_50 1
    stock_50  balance_51 -1  on_hand_51 -1
    buy_51  profit -193.6  balance_51 -1
    buy_51  handling_51 1
    sell_51  profit 189.6  balance_51 1
    sell_51  on_hand_51 1  handling_51 1.25
    stock_51  profit -1.5  balance_51 1
    stock_51  balance_52 -1  on_hand_52 -1
    buy_52  profit -198.2  balance_52 -1
    buy_52  handling_52 1
    sell_52  profit 194.2  balance_52 1
    sell_52  on_hand_52 1  handling_52 1.25
    stock_52  profit -1.5  balance_52 1
    stock_52  balance_53 -1  on_hand_53 -1
    buy_53  profit -208.6  balance_53 -1
    buy_53  handling_53 1
    sell_53  profit 204.6  balance_53 1
    sell_53  on_hand_53 1  handling_53 1.25
    stock_53  profit -1.5  balance_53 1
    stock_53  balance_54 -1  on_hand_54 -1
    buy_54  profit -197.9  balance_54 -1
    buy_54  handling_54 1
    sell_54  profit 193.9  balance_54 1
    sell_54  on_hand_54 1  handling_54 1.25
    stock_54  profit -1.5  balance_54 1
    stock_54  balance_55 -1  on_hand_55 -1
    buy_55  profit -183.9  balance_55 -1
    buy_55  handling_55 1
    sell_55  profit 179.9  balance_55 1
    sell_55  on_hand_55 1  handling_55 1.25
    stock_55  profit -1.5  balance_55 1
    stock_55  balance_56 -1  on_hand_56 -1
    buy_56  profit -179.1  balance_56 -1
    buy_56  handling_56 1
    sell_56  profit 175.1  balance_56 1
    sell_56  on_hand_56 1  handling_56 1.25
    stock_56  profit -1.5  balance_56 1
    stock_56  balance_57 -1  on_hand_57 -1
    buy_57  profit -163  balance_57 -1
    buy_57  handling_57 1
    sell_57  profit 159  balance_57 1
    sell_57  on_hand_57 1  handling_57 1.25
    stock_57  profit -1.5  balance_57 1
    stock_57  balance_58 -1  on_hand_58 -1
    buy_58  profit -162.8  balance_58 -1
    buy_58  handling_58 1
    sell_58  profit 158.8  balance_58 1
    sell_58  on_hand_58 1  handling_58 1.25
    stock_58  profit -1.5  balance_58 1
    stock_58  balance_59 -1  on_hand_59 -1
    buy_59  profit -164.2  balance_59 -1
    buy_59  handling_59 1
    sell_59  profit 160.2  balance_59 1
    sell_59  on_hand_59 1  handling_59 1.25
    stock_59  profit -1.5  balance_59 1
    stock_59  balance_60 -1  on_hand_60 -1
    buy_60  profit -165.5  balance_60 -1
    buy_60  handling_60 1
    sell_60  profit 161.5  balance_60 1
    sell_60  on_hand_60 1  handling_60 1.25
    stock_60  profit -1.5  balance_60 1
RHS
    RHS  balance_1 200
    RHS  on_hand_1 200
    RHS  handling_1 400
    RHS  handling_2 400
    RHS  handling_3 400
    RHS  handling_4 400
    RHS  handling_5 400
    RHS  handling_6 400
    RHS  handling_7 400
    RHS  handling_8 400
    RHS  handling_9 400
    RHS  handling_10 400
    RHS  handling_11 400
    RHS  handling_12 400
    RHS  handling_13 400
    RHS  handling_14 400
    RHS  handling_15 400
    RHS  handling_16 400
    RHS  handling_17 400
    RHS  handling_18 400
    RHS  handling_19 400
    RHS  handling_20 400
    RHS  handling_21 400
    RHS  handling_22 400
    RHS  handling_23 400
    RHS  handling_24 400
    RHS  handling_25 400
    RHS  handling_26 400
    RHS  handling_27 400
    RHS  handling_28 400
    RHS  handling_29 400
    RHS  handling_30 400
    RHS  handling_31 400
    RHS  handling_32 400
    RHS  handling_33 400
    RHS  handling_34 400
    RHS  handling_35 400
    RHS  handling_36 400
    RHS  handling_37 400
    RHS  handling_38 400
    RHS  handling_39 400
    RHS  handling_40 400
    RHS  handling_41 400
    RHS  handling_42 400
    RHS  handling_43 400
    RHS  handling_44 400
    RHS  handling_45 400
    RHS  handling_46 400
    RHS  handling_47 400
    RHS  handling_48 400
    RHS  handling_49 400
    RHS  handling_50 400
    RHS  handling_51 400
    RHS  handling_52 400
    RHS  handling_53 400
    RHS  handling_54 400
    RHS  handling_55 400
    RHS  handling_56 400
    RHS  handling_57 400
    RHS  handling_58 400
    RHS  handling_59 400
    RHS  handling_60 400
BOUNDS
 UP BOUND stock_1 1000
 UP BOUND stock_2 1000
 UP BOUND stock_3 1000
 UP BOUND stock_4 1000
 UP BOUND stock_5 1000
 UP BOUND stock_6 1000
 UP BOUND stock_7 1000
 UP BOUND stock_8 1000
 UP BOUND stock_9 1000
 UP BOUND stock_10 1000
 UP BOUND stock_11 1000
 UP BOUND stock_12 1000
 UP BOUND stock_13 1000
 UP BOUND stock_14 1000
 UP BOUND stock_15 1000
 UP BOUND stock_16 1000
 UP BOUND stock_17 1000
 UP BOUND stock_18 1000
 UP BOUND stock_19 1000
 UP BOUND stock_20 1000
 UP BOUND stock_21 1000
 UP BOUND stock_22 1000
 UP BOUND stock_23 1000
 UP BOUND stock_24 1000
 UP BOUND stock_25 1000
 UP BOUND stock_26 1000
 UP BOUND stock_27 1000
 UP BOUND stock_28 1000
 UP BOUND stock_29 1000
 UP BOUND stock_30 1000
 UP BOUND stock_31 1000
 UP BOUND stock_32 1000
 UP BOUND stock_33 1000
 UP BOUND stock_34 1000
 UP BOUND stock_35 1000
 UP BOUND stock_36 1000
 UP BOUND stock_37 1000
 UP BOUND stock_38 1000
 UP BOUND stock_39 1000
 UP BOUND stock_40 1000
 UP BOUND stock_41 1000
 UP BOUND stock_42 1000
 UP BOUND stock_43 1000
 UP BOUND stock_44 1000
 UP BOUND stock_45 1000
 UP BOUND stock_46 1000
 UP BOUND stock_47 1000
 UP BOUND stock_48 1000
 UP BOUND stock_49 1000
 UP BOUND stock_50 1000
 UP BOUND stock_51 1000
 UP BOUND stock_52 1000
 UP BOUND stock_53 1000
 UP BOUND stock_54 1000
 UP BOUND stock_55 1000
 UP BOUND stock_56 1000
 UP BOUND stock_57 1000
 UP BOUND stock_58 1000
 UP BOUND stock_59 1000
 UP BOUND stock_60 1000
ENDATA
