// RUN: %run %s --virtual-time --cycles 1
TYPE Pair : STRUCT low, high : BYTE; END_STRUCT; END_TYPE
VAR_GLOBAL
    bytes AT %QB0 : ARRAY[0..15] OF BYTE; word1 AT %QW1 : WORD; signed AT %QW1 : INT; pair AT %QW1 : Pair; number AT %QD1 : REAL;
    long AT %QL1 : LINT := -2; preset AT %MW2 : INT := 258; bit AT %MX0.3 : BOOL := TRUE; AT %MB1 : BYTE := 7;
END_VAR
FUNCTION Flip VAR_IN_OUT b : BOOL; END_VAR b := NOT b; END_FUNCTION
FUNCTION Peek : BYTE Peek := %QB2; END_FUNCTION
FUNCTION Both : BYTE VAR_IN_OUT w : WORD; END_VAR %QB2 := 1; w := 9; Both := %QB2; END_FUNCTION
FUNCTION Count VAR_EXTERNAL calls : INT; END_VAR calls := calls + 1; END_FUNCTION
PROGRAM Image
VAR_GLOBAL calls : INT; numbered AT %QX18 : BOOL; END_VAR
VAR_EXTERNAL bit : BOOL; END_VAR
VAR lamp AT %QX2.1 : BOOL; button AT %IX3.7 : BOOL; timer : TON; r : REF_TO INT; END_VAR
    PRINT(%MB4, %MB5, %MB0, %MB1, bytes[8], bytes[15], button, %IW10); // CHECK: 2 1 8 7 254 255 FALSE 0
    word1 := 16#FF01; lamp := TRUE; PRINT(bytes[2], pair.high, signed, %QX3.0, Peek(), %QD0 = 16#FF030000); // CHECK: 3 255 -253 TRUE 3 TRUE
    number := 1.0; %QX7.7 := TRUE; PRINT(number, %QW3);     // CHECK: -1.0 49024
    Flip(lamp); Flip(%QX2.7); Flip(bit); PRINT(%QB2, %MB0); // CHECK: 129 0
    timer(IN := NOT %IX0.0, Q => %QX0.5); word1.0 := FALSE; PRINT(%QB0, %QB2, Both(word1)); // CHECK: 32 128 9
    r := REF(signed); r^ := 5; PRINT(%QW1);                 // CHECK: 5
    Count(); PRINT(calls, %QX17, %Q16, numbered);           // CHECK: 1 FALSE TRUE TRUE
END_PROGRAM
