* Sixteen plants each choose a mix of six products within the hours of their own four shops.
* Only the company's steel and capital tie the plants together.
NAME plants
OBJSENSE
    MAX
ROWS
 N profit
 L steel
 L capital
 L cutting_1
 L welding_1
 L machining_1
 L assembly_1
 L cutting_2
 L welding_2
 L machining_2
 L assembly_2
 L cutting_3
 L welding_3
 L machining_3
 L assembly_3
 L cutting_4
 L welding_4
 L machining_4
 L assembly_4
 L cutting_5
 L welding_5
 L machining_5
 L assembly_5
 L cutting_6
 L welding_6
 L machining_6
 L assembly_6
 L cutting_7
 L welding_7
 L machining_7
 L assembly_7
 L cutting_8
 L welding_8
 L machining_8
 L assembly_8
 L cutting_9
 L welding_9
 L machining_9
 L assembly_9
 L cutting_10
 L welding_10
 L machining_10
 L assembly_10
 L cutting_11
 L welding_11
 L machining_11
 L assembly_11
 L cutting_12
 L welding_12
 L machining_12
 L assembly_12
 L cutting_13
 L welding_13
 L machining_13
 L assembly_13
 L cutting_14
 L welding_14
 L machining_14
 L assembly_14
 L cutting_15
 L welding_15
 L machining_15
 L assembly_15
 L cutting_16
 L welding_16
 L machining_16
 L assembly_16
COLUMNS
    frames_1  profit 45  cutting_1 3.2
    frames_1  welding_1 3  machining_1 1.2
    frames_1  assembly_1 1  steel 4
    axles_1  profit 45  cutting_1 2.2
    axles_1  welding_1 3.7  machining_1 2.8
    axles_1  assembly_1 2.7  steel 3
    gears_1  profit 33  cutting_1 3.1
    gears_1  welding_1 1.7  machining_1 1.4
    gears_1  assembly_1 2  steel 1.5
    pumps_1  profit 41  cutting_1 2
    pumps_1  welding_1 2.7  machining_1 1
    pumps_1  assembly_1 1  steel 2
    valves_1  profit 22  cutting_1 1.5
    valves_1  welding_1 3.9  machining_1 0.6
    valves_1  assembly_1 1.1  steel 1
    tanks_1  profit 61  cutting_1 0.6
    tanks_1  welding_1 2.1  machining_1 1.1
    tanks_1  assembly_1 1.4  steel 5
    extension_1  profit -4  cutting_1 -1
    extension_1  welding_1 -1  machining_1 -1
    extension_1  assembly_1 -1  capital 22
    frames_2  profit 54  cutting_2 2
    frames_2  welding_2 3.4  machining_2 1.1
    frames_2  assembly_2 3.7  steel 4
    axles_2  profit 45  cutting_2 2.8
    axles_2  welding_2 0.7  machining_2 2.8
    axles_2  assembly_2 2.6  steel 3
    gears_2  profit 28  cutting_2 3.8
    gears_2  welding_2 3.6  machining_2 0.9
    gears_2  assembly_2 1.6  steel 1.5
    pumps_2  profit 47  cutting_2 3.4
    pumps_2  welding_2 3.7  machining_2 4
    pumps_2  assembly_2 2.6  steel 2
    valves_2  profit 24  cutting_2 2.5
    valves_2  welding_2 3.8  machining_2 2.6
    valves_2  assembly_2 1.7  steel 1
    tanks_2  profit 62  cutting_2 0.6
    tanks_2  welding_2 3  machining_2 2.9
    tanks_2  assembly_2 2  steel 5
    extension_2  profit -4  cutting_2 -1
    extension_2  welding_2 -1  machining_2 -1
    extension_2  assembly_2 -1  capital 26
    frames_3  profit 54  cutting_3 1
    frames_3  welding_3 1.1  machining_3 1.6
    frames_3  assembly_3 2.1  steel 4
    axles_3  profit 36  cutting_3 3.6
    axles_3  welding_3 2.9  machining_3 3.5
    axles_3  assembly_3 1.9  steel 3
    gears_3  profit 35  cutting_3 3.3
    gears_3  welding_3 1.4  machining_3 1
    gears_3  assembly_3 3.3  steel 1.5
    pumps_3  profit 40  cutting_3 1.4
    pumps_3  welding_3 3.8  machining_3 1.4
    pumps_3  assembly_3 3  steel 2
    valves_3  profit 24  cutting_3 3.4
    valves_3  welding_3 0.9  machining_3 2.3
    valves_3  assembly_3 0.6  steel 1
    tanks_3  profit 53  cutting_3 0.8
    tanks_3  welding_3 1.5  machining_3 3.2
    tanks_3  assembly_3 2.6  steel 5
    extension_3  profit -4  cutting_3 -1
    extension_3  welding_3 -1  machining_3 -1
    extension_3  assembly_3 -1  capital 23
    frames_4  profit 46  cutting_4 1.5
    frames_4  welding_4 3.2  machining_4 2.7
    frames_4  assembly_4 3.1  steel 4
    axles_4  profit 48  cutting_4 3
    axles_4  welding_4 2.9  machining_4 1.9
    axles_4  assembly_4 0.6  steel 3
    gears_4  profit 37  cutting_4 1.2
    gears_4  welding_4 3.1  machining_4 1.5
    gears_4  assembly_4 2.1  steel 1.5
    pumps_4  profit 41  cutting_4 2.1
    pumps_4  welding_4 1.5  machining_4 1.6
    pumps_4  assembly_4 0.8  steel 2
    valves_4  profit 26  cutting_4 1.1
    valves_4  welding_4 0.7  machining_4 2.1
    valves_4  assembly_4 1.3  steel 1
    tanks_4  profit 49  cutting_4 3.7
    tanks_4  welding_4 1.5  machining_4 2.5
    tanks_4  assembly_4 2.3  steel 5
    extension_4  profit -4  cutting_4 -1
    extension_4  welding_4 -1  machining_4 -1
    extension_4  assembly_4 -1  capital 16
    frames_5  profit 53  cutting_5 3.3
    frames_5  welding_5 0.7  machining_5 2.6
    frames_5  assembly_5 3.5  steel 4
    axles_5  profit 39  cutting_5 2.3
    axles_5  welding_5 1.8  machining_5 3.2
    axles_5  assembly_5 0.8  steel 3
    gears_5  profit 31  cutting_5 3.3
    gears_5  welding_5 2.1  machining_5 2.1
    gears_5  assembly_5 3.9  steel 1.5
    pumps_5  profit 51  cutting_5 1.9
    pumps_5  welding_5 1  machining_5 0.8
    pumps_5  assembly_5 2.5  steel 2
    valves_5  profit 26  cutting_5 2.5
    valves_5  welding_5 2.8  machining_5 1.6
    valves_5  assembly_5 2.5  steel 1
    tanks_5  profit 56  cutting_5 3.3
    tanks_5  welding_5 2.4  machining_5 1.2
    tanks_5  assembly_5 2.5  steel 5
    extension_5  profit -4  cutting_5 -1
    extension_5  welding_5 -1  machining_5 -1
    extension_5  assembly_5 -1  capital 17
    frames_6  profit 45  cutting_6 1
    frames_6  welding_6 2.4  machining_6 3.1
    frames_6  assembly_6 1.9  steel 4
    axles_6  profit 37  cutting_6 1.8
    axles_6  welding_6 2.4  machining_6 2.9
    axles_6  assembly_6 2.5  steel 3
    gears_6  profit 36  cutting_6 3.7
    gears_6  welding_6 0.9  machining_6 1.4
    gears_6  assembly_6 1.1  steel 1.5
    pumps_6  profit 45  cutting_6 3.7
    pumps_6  welding_6 0.7  machining_6 1.7
    pumps_6  assembly_6 1.2  steel 2
    valves_6  profit 26  cutting_6 0.7
    valves_6  welding_6 1.1  machining_6 2.2
    valves_6  assembly_6 2.3  steel 1
    tanks_6  profit 60  cutting_6 2
    tanks_6  welding_6 1  machining_6 1.7
    tanks_6  assembly_6 3.9  steel 5
    extension_6  profit -4  cutting_6 -1
    extension_6  welding_6 -1  machining_6 -1
    extension_6  assembly_6 -1  capital 16
    frames_7  profit 47  cutting_7 3.2
    frames_7  welding_7 0.5  machining_7 3.5
    frames_7  assembly_7 1.1  steel 4
    axles_7  profit 36  cutting_7 2.3
    axles_7  welding_7 1.1  machining_7 1
    axles_7  assembly_7 1.5  steel 3
    gears_7  profit 34  cutting_7 1.3
    gears_7  welding_7 1  machining_7 2.1
    gears_7  assembly_7 1.7  steel 1.5
    pumps_7  profit 44  cutting_7 0.6
    pumps_7  welding_7 1.7  machining_7 3.1
    pumps_7  assembly_7 1.4  steel 2
    valves_7  profit 23  cutting_7 3.1
    valves_7  welding_7 1.9  machining_7 3.6
    valves_7  assembly_7 3.7  steel 1
    tanks_7  profit 63  cutting_7 1.4
    tanks_7  welding_7 1  machining_7 2
    tanks_7  assembly_7 2.6  steel 5
    extension_7  profit -4  cutting_7 -1
    extension_7  welding_7 -1  machining_7 -1
    extension_7  assembly_7 -1  capital 25
    frames_8  profit 54  cutting_8 1
    frames_8  welding_8 3.9  machining_8 2.9
    frames_8  assembly_8 1  steel 4
    axles_8  profit 36  cutting_8 0.9
    axles_8  welding_8 0.8  machining_8 1.7
    axles_8  assembly_8 3.8  steel 3
    gears_8  profit 34  cutting_8 2.6
    gears_8  welding_8 0.7  machining_8 2.5
    gears_8  assembly_8 2.1  steel 1.5
    pumps_8  profit 49  cutting_8 3.1
    pumps_8  welding_8 2.9  machining_8 4
    pumps_8  assembly_8 1  steel 2
    valves_8  profit 24  cutting_8 3.2
    valves_8  welding_8 3.6  machining_8 4
    valves_8  assembly_8 1.4  steel 1
    tanks_8  profit 54  cutting_8 3.8
    tanks_8  welding_8 3.8  machining_8 1.8
    tanks_8  assembly_8 3.8  steel 5
    extension_8  profit -4  cutting_8 -1
    extension_8  welding_8 -1  machining_8 -1
    extension_8  assembly_8 -1  capital 20
    frames_9  profit 42  cutting_9 2.1
    frames_9  welding_9 1.9  machining_9 2
    frames_9  assembly_9 1  steel 4
    axles_9  profit 39  cutting_9 2.5
    axles_9  welding_9 2.9  machining_9 3.3
    axles_9  assembly_9 1.3  steel 3
    gears_9  profit 31  cutting_9 1.5
    gears_9  welding_9 1.6  machining_9 3.2
    gears_9  assembly_9 1.8  steel 1.5
    pumps_9  profit 42  cutting_9 1.2
    pumps_9  welding_9 0.9  machining_9 2.9
    pumps_9  assembly_9 3.1  steel 2
    valves_9  profit 22  cutting_9 2.7
    valves_9  welding_9 0.6  machining_9 1.9
    valves_9  assembly_9 2.5  steel 1
    tanks_9  profit 49  cutting_9 2.6
    tanks_9  welding_9 2.6  machining_9 1
    tanks_9  assembly_9 3  steel 5
    extension_9  profit -4  cutting_9 -1
    extension_9  welding_9 -1  machining_9 -1
    extension_9  assembly_9 -1  capital 23
    frames_10  profit 55  cutting_10 1.2
    frames_10  welding_10 4  machining_10 1.5
    frames_10  assembly_10 2.6  steel 4
    axles_10  profit 45  cutting_10 3.8
    axles_10  welding_10 0.6  machining_10 2.3
    axles_10  assembly_10 2.6  steel 3
    gears_10  profit 29  cutting_10 1.6
    gears_10  welding_10 0.5  machining_10 0.6
    gears_10  assembly_10 2.4  steel 1.5
    pumps_10  profit 51  cutting_10 1.2
    pumps_10  welding_10 1.7  machining_10 0.7
    pumps_10  assembly_10 0.6  steel 2
    valves_10  profit 27  cutting_10 1.2
    valves_10  welding_10 3  machining_10 0.5
    valves_10  assembly_10 1.4  steel 1
    tanks_10  profit 48  cutting_10 3.6
    tanks_10  welding_10 2.7  machining_10 0.8
    tanks_10  assembly_10 1.6  steel 5
    extension_10  profit -4  cutting_10 -1
    extension_10  welding_10 -1  machining_10 -1
    extension_10  assembly_10 -1  capital 18
    frames_11  profit 46  cutting_11 2.7
    frames_11  welding_11 0.9  machining_11 1
    frames_11  assembly_11 3.7  steel 4
    axles_11  profit 43  cutting_11 0.8
    axles_11  welding_11 3.3  machining_11 2.9
    axles_11  assembly_11 2.4  steel 3
    gears_11  profit 36  cutting_11 0.9
    gears_11  welding_11 1.4  machining_11 2.5
    gears_11  assembly_11 3.8  steel 1.5
    pumps_11  profit 40  cutting_11 2.3
    pumps_11  welding_11 0.6  machining_11 3.6
    pumps_11  assembly_11 0.7  steel 2
    valves_11  profit 22  cutting_11 2.9
    valves_11  welding_11 3.3  machining_11 3.3
    valves_11  assembly_11 2.1  steel 1
    tanks_11  profit 54  cutting_11 3.5
    tanks_11  welding_11 3.9  machining_11 1.4
    tanks_11  assembly_11 3.5  steel 5
    extension_11  profit -4  cutting_11 -1
    extension_11  welding_11 -1  machining_11 -1
    extension_11  assembly_11 -1  capital 28
    frames_12  profit 53  cutting_12 2
    frames_12  welding_12 1.2  machining_12 3
    frames_12  assembly_12 2.3  steel 4
    axles_12  profit 42  cutting_12 3.6
    axles_12  welding_12 1.6  machining_12 1.5
    axles_12  assembly_12 3.8  steel 3
    gears_12  profit 33  cutting_12 0.7
    gears_12  welding_12 4  machining_12 2.5
    gears_12  assembly_12 0.7  steel 1.5
    pumps_12  profit 40  cutting_12 2.3
    pumps_12  welding_12 2  machining_12 3.8
    pumps_12  assembly_12 3.8  steel 2
    valves_12  profit 25  cutting_12 1.9
    valves_12  welding_12 3.4  machining_12 2.7
    valves_12  assembly_12 3.1  steel 1
    tanks_12  profit 51  cutting_12 1.2
    tanks_12  welding_12 3.4  machining_12 0.5
    tanks_12  assembly_12 2.9  steel 5
    extension_12  profit -4  cutting_12 -1
    extension_12  welding_12 -1  machining_12 -1
    extension_12  assembly_12 -1  capital 22
    frames_13  profit 44  cutting_13 0.7
    frames_13  welding_13 2  machining_13 2.8
    frames_13  assembly_13 0.7  steel 4
    axles_13  profit 44  cutting_13 2.4
    axles_13  welding_13 1.8  machining_13 2.3
    axles_13  assembly_13 1.5  steel 3
    gears_13  profit 33  cutting_13 1.1
    gears_13  welding_13 3.7  machining_13 3.9
    gears_13  assembly_13 2.2  steel 1.5
    pumps_13  profit 43  cutting_13 1.5
    pumps_13  welding_13 3.3  machining_13 1.5
    pumps_13  assembly_13 3  steel 2
    valves_13  profit 24  cutting_13 2.6
    valves_13  welding_13 3.7  machining_13 0.7
    valves_13  assembly_13 3.3  steel 1
    tanks_13  profit 49  cutting_13 1.7
    tanks_13  welding_13 0.7  machining_13 1.4
    tanks_13  assembly_13 2.7  steel 5
    extension_13  profit -4  cutting_13 -1
    extension_13  welding_13 -1  machining_13 -1
    extension_13  assembly_13 -1  capital 23
    frames_14  profit 44  cutting_14 3.6
    frames_14  welding_14 3.3  machining_14 1.1
    frames_14  assembly_14 3.9  steel 4
    axles_14  profit 38  cutting_14 3.5
    axles_14  welding_14 3.6  machining_14 2.7
    axles_14  assembly_14 2.3  steel 3
    gears_14  profit 37  cutting_14 1.5
    gears_14  welding_14 0.9  machining_14 0.9
    gears_14  assembly_14 3.3  steel 1.5
    pumps_14  profit 41  cutting_14 1
    pumps_14  welding_14 0.5  machining_14 1.4
    pumps_14  assembly_14 1  steel 2
    valves_14  profit 22  cutting_14 2
    valves_14  welding_14 2  machining_14 1.2
    valves_14  assembly_14 2.8  steel 1
    tanks_14  profit 60  cutting_14 1.9
    tanks_14  welding_14 2.1  machining_14 3.7
    tanks_14  assembly_14 1.4  steel 5
    extension_14  profit -4  cutting_14 -1
    extension_14  welding_14 -1  machining_14 -1
    extension_14  assembly_14 -1  capital 19
    frames_15  profit 43  cutting_15 2.3
    frames_15  welding_15 3.6  machining_15 2.9
    frames_15  assembly_15 0.8  steel 4
    axles_15  profit 38  cutting_15 0.6
    axles_15  welding_15 1.6  machining_15 3.9
    axles_15  assembly_15 0.6  steel 3
    gears_15  profit 31  cutting_15 1.2
    gears_15  welding_15 0.8  machining_15 2.2
    gears_15  assembly_15 2.6  steel 1.5
    pumps_15  profit 46  cutting_15 3.3
    pumps_15  welding_15 3.3  machining_15 2.5
    pumps_15  assembly_15 1  steel 2
    valves_15  profit 24  cutting_15 2.7
    valves_15  welding_15 2  machining_15 3.5
    valves_15  assembly_15 1.9  steel 1
    tanks_15  profit 64  cutting_15 2.5
    tanks_15  welding_15 3.2  machining_15 3.1
    tanks_15  assembly_15 1.4  steel 5
    extension_15  profit -4  cutting_15 -1
    extension_15  welding_15 -1  machining_15 -1
    extension_15  assembly_15 -1  capital 22
    frames_16  profit 48  cutting_16 3.2
    frames_16  welding_16 1.1  machining_16 2.7
    frames_16  assembly_16 3  steel 4
    axles_16  profit 47  cutting_16 3.6
    axles_16  welding_16 2.1  machining_16 2.1
    axles_16  assembly_16 1.5  steel 3
    gears_16  profit 28  cutting_16 2.9
    gears_16  welding_16 1.9  machining_16 3.8
    gears_16  assembly_16 3.8  steel 1.5
    pumps_16  profit 39  cutting_16 4
    pumps_16  welding_16 2.6  machining_16 0.8
    pumps_16  assembly_16 2.2  steel 2
    valves_16  profit 26  cutting_16 1.1
    valves_16  welding_16 1.8  machining_16 1.6
    valves_16  assembly_16 2.6  steel 1
    tanks_16  profit 54  cutting_16 3.8
    tanks_16  welding_16 1.7  machining_16 2.5
    tanks_16  assembly_16 0.5  steel 5
    extension_16  profit -4  cutting_16 -1
    extension_16  welding_16 -1  machining_16 -1
    extension_16  assembly_16 -1  capital 29
RHS
    RHS  steel 5200
    RHS  capital 9000
    RHS  cutting_1 410
    RHS  welding_1 320
    RHS  machining_1 490
    RHS  assembly_1 420
    RHS  cutting_2 350
    RHS  welding_2 430
    RHS  machining_2 480
    RHS  assembly_2 340
    RHS  cutting_3 320
    RHS  welding_3 400
    RHS  machining_3 450
    RHS  assembly_3 320
    RHS  cutting_4 480
    RHS  welding_4 410
    RHS  machining_4 430
    RHS  assembly_4 510
    RHS  cutting_5 550
    RHS  welding_5 560
    RHS  machining_5 540
    RHS  assembly_5 440
    RHS  cutting_6 340
    RHS  welding_6 460
    RHS  machining_6 480
    RHS  assembly_6 560
    RHS  cutting_7 430
    RHS  welding_7 540
    RHS  machining_7 370
    RHS  assembly_7 390
    RHS  cutting_8 340
    RHS  welding_8 420
    RHS  machining_8 510
    RHS  assembly_8 540
    RHS  cutting_9 360
    RHS  welding_9 520
    RHS  machining_9 320
    RHS  assembly_9 440
    RHS  cutting_10 590
    RHS  welding_10 390
    RHS  machining_10 360
    RHS  assembly_10 510
    RHS  cutting_11 590
    RHS  welding_11 300
    RHS  machining_11 330
    RHS  assembly_11 330
    RHS  cutting_12 390
    RHS  welding_12 400
    RHS  machining_12 450
    RHS  assembly_12 400
    RHS  cutting_13 440
    RHS  welding_13 590
    RHS  machining_13 410
    RHS  assembly_13 460
    RHS  cutting_14 500
    RHS  welding_14 310
    RHS  machining_14 580
    RHS  assembly_14 430
    RHS  cutting_15 480
    RHS  welding_15 560
    RHS  machining_15 430
    RHS  assembly_15 410
    RHS  cutting_16 510
    RHS  welding_16 530
    RHS  machining_16 420
    RHS  assembly_16 540
BOUNDS
 UP BOUND frames_1 80
 UP BOUND axles_1 80
 UP BOUND gears_1 40
 UP BOUND pumps_1 40
 UP BOUND valves_1 90
 UP BOUND tanks_1 60
 UP BOUND extension_1 100
 UP BOUND frames_2 60
 UP BOUND axles_2 90
 UP BOUND gears_2 50
 UP BOUND pumps_2 80
 UP BOUND valves_2 80
 UP BOUND tanks_2 90
 UP BOUND extension_2 100
 UP BOUND frames_3 40
 UP BOUND axles_3 50
 UP BOUND gears_3 80
 UP BOUND pumps_3 50
 UP BOUND valves_3 40
 UP BOUND tanks_3 90
 UP BOUND extension_3 100
 UP BOUND frames_4 90
 UP BOUND axles_4 70
 UP BOUND gears_4 80
 UP BOUND pumps_4 70
 UP BOUND valves_4 50
 UP BOUND tanks_4 60
 UP BOUND extension_4 100
 UP BOUND frames_5 40
 UP BOUND axles_5 40
 UP BOUND gears_5 60
 UP BOUND pumps_5 40
 UP BOUND valves_5 80
 UP BOUND tanks_5 70
 UP BOUND extension_5 100
 UP BOUND frames_6 80
 UP BOUND axles_6 80
 UP BOUND gears_6 80
 UP BOUND pumps_6 60
 UP BOUND valves_6 90
 UP BOUND tanks_6 80
 UP BOUND extension_6 100
 UP BOUND frames_7 70
 UP BOUND axles_7 70
 UP BOUND gears_7 80
 UP BOUND pumps_7 50
 UP BOUND valves_7 40
 UP BOUND tanks_7 80
 UP BOUND extension_7 100
 UP BOUND frames_8 60
 UP BOUND axles_8 60
 UP BOUND gears_8 90
 UP BOUND pumps_8 60
 UP BOUND valves_8 60
 UP BOUND tanks_8 80
 UP BOUND extension_8 100
 UP BOUND frames_9 80
 UP BOUND axles_9 80
 UP BOUND gears_9 50
 UP BOUND pumps_9 70
 UP BOUND valves_9 70
 UP BOUND tanks_9 60
 UP BOUND extension_9 100
 UP BOUND frames_10 50
 UP BOUND axles_10 50
 UP BOUND gears_10 60
 UP BOUND pumps_10 90
 UP BOUND valves_10 60
 UP BOUND tanks_10 90
 UP BOUND extension_10 100
 UP BOUND frames_11 70
 UP BOUND axles_11 50
 UP BOUND gears_11 90
 UP BOUND pumps_11 70
 UP BOUND valves_11 80
 UP BOUND tanks_11 40
 UP BOUND extension_11 100
 UP BOUND frames_12 40
 UP BOUND axles_12 40
 UP BOUND gears_12 40
 UP BOUND pumps_12 70
 UP BOUND valves_12 40
 UP BOUND tanks_12 50
 UP BOUND extension_12 100
 UP BOUND frames_13 80
 UP BOUND axles_13 40
 UP BOUND gears_13 70
 UP BOUND pumps_13 90
 UP BOUND valves_13 60
 UP BOUND tanks_13 60
 UP BOUND extension_13 100
 UP BOUND frames_14 90
 UP BOUND axles_14 40
 UP BOUND gears_14 70
 UP BOUND pumps_14 90
 UP BOUND valves_14 70
 UP BOUND tanks_14 60
 UP BOUND extension_14 100
 UP BOUND frames_15 40
 UP BOUND axles_15 90
 UP BOUND gears_15 70
 UP BOUND pumps_15 40
 UP BOUND valves_15 80
 UP BOUND tanks_15 40
 UP BOUND extension_15 100
 UP BOUND frames_16 60
 UP BOUND axles_16 90
 UP BOUND gears_16 50
 UP BOUND pumps_16 40
 UP BOUND valves_16 70
 UP BOUND tanks_16 40
 UP BOUND extension_16 100
ENDATA
