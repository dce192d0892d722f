// RUN: not %ferrule test %s | FileCheck %s
// RUN: not %ferrule test %s -O0 --target arm-linux-gnueabihf | FileCheck %s
TYPE Mode : (Idle, Run); END_TYPE
VAR_GLOBAL count : INT := 1; END_VAR
CLASS Safe VAR PRIVATE code : INT := 7; END_VAR END_CLASS
PROGRAM Lamp
VAR button AT %IX0.0 : BOOL; light AT %QX0.0 : BOOL; delay : TOF; END_VAR
    delay(IN := button, PT := T#1s, Q => light);
END_PROGRAM

TEST 'every assertion'
VAR mode : Mode; r : REAL := 0.1; u : UDINT := 1; END_VAR
    count := 2;
    ASSERT_TRUE(TRUE); ASSERT_FALSE(FALSE, 'message'); ASSERT_EQ(mode, Idle); ASSERT_NEQ('a', 'b'); ASSERT_GT(T#2s, T#1s);
    ASSERT_GE(1, 1); ASSERT_LT(r, 1); ASSERT_LE("a", "a"); ASSERT_EQ(r, 0.1); ASSERT_NEAR(r, 0.11, 0.02); ASSERT_NEAR(u, 3, 2);
    ASSERT_NEAR(T#1s, T#1.1s, T#100ms);
END_TEST
// CHECK: pass every assertion

TEST 'reaches inside, from a fresh start'
VAR safe : Safe; timer : TON; END_VAR
    ASSERT_EQ(count, 1); safe.code := safe.code + 1; ASSERT_EQ(safe.code, 8); timer.Q := TRUE;
    Lamp.button := TRUE; Lamp(); %IX0.0 := FALSE; Lamp();
    ADVANCE_TIME(T#999ms); Lamp(); ASSERT_TRUE(Lamp.light);
    ADVANCE_TIME(T#1ms); Lamp(); ASSERT_FALSE(%QX0.0);
END_TEST
// CHECK: pass reaches inside

TEST 'fails'
    ASSERT_EQ(count + 40, 42, 'the answer'); // CHECK: unit_tests.st:[[@LINE]]:
    // CHECK-DAG: 41
    // CHECK-DAG: 42
END_TEST

TEST 'NaN is near nothing'
VAR zero : REAL; END_VAR
    ASSERT_NEAR(zero / zero, 0.0, 1.0); // CHECK: unit_tests.st:[[@LINE]]:
END_TEST

TEST 'faults'
    count := 1 / (count - 1); // CHECK: unit_tests.st:[[@LINE]]:{{.*}}fault
END_TEST
// CHECK: 2 passed, 3 failed
