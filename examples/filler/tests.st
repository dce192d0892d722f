TEST 'fills a bottle and sends it on'
VAR filler : BottleFiller; END_VAR
    filler(enable := TRUE);
    ASSERT_TRUE(filler.belt);

    filler(bottle_present := TRUE);
    ASSERT_TRUE(filler.valve);
    ASSERT_FALSE(filler.belt, 'the belt must stand while filling');

    filler(bottle_full := TRUE);
    filler();
    ADVANCE_TIME(T#199ms);
    filler();
    ASSERT_EQ(filler.state, FillerState#Dripping);
    ADVANCE_TIME(T#1ms);
    filler();
    ASSERT_TRUE(filler.finished AND filler.belt);
END_TEST

TEST 'shuts the valve when a bottle never fills'
VAR filler : BottleFiller; END_VAR
    filler.state := FillerState#Filling;
    filler(enable := TRUE, bottle_present := TRUE);
    ADVANCE_TIME(T#3s);
    filler();
    ASSERT_EQ(filler.state, FillerState#Jammed);
    ASSERT_FALSE(filler.valve);
END_TEST

TEST 'stops at once when switched off'
VAR filler : BottleFiller; END_VAR
    filler.state := FillerState#Filling;
    filler(enable := FALSE, bottle_present := TRUE);
    ASSERT_FALSE(filler.valve OR filler.belt);
END_TEST
