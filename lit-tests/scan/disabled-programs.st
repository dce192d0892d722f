// RUN: %run %s --virtual-time --cycles=1
// EN on a PROGRAM line gates the program, and a TEST block does not start the program that it names.
PROGRAM Spare VAR valve AT %QX0.0 : BOOL := TRUE; END_VAR END_PROGRAM
TEST 'the spare runs' Spare(); END_TEST

PROGRAM Cell
VAR_INPUT number : INT; END_VAR
    PRINT(number, %QX0.0); // CHECK: 2 FALSE
END_PROGRAM

CONFIGURATION Plant
    PROGRAM one : Cell(EN := FALSE, number := 1);
    PROGRAM two : Cell(EN := TRUE, number := 2);
END_CONFIGURATION
