// A copy of an instance has its own declared type, and its own AT %Q* variables.
// RUN: %run %s
FUNCTION_BLOCK Base
METHOD PUBLIC Step PRINT('Base'); END_METHOD
METHOD PUBLIC Run THIS.Step(); END_METHOD
END_FUNCTION_BLOCK

FUNCTION_BLOCK Big EXTENDS Base
VAR data : ARRAY[0..999] OF DINT; END_VAR
METHOD PUBLIC OVERRIDE Step data[999] := 1; PRINT('Big'); END_METHOD
END_FUNCTION_BLOCK

FUNCTION ByValue VAR_INPUT b : Base; END_VAR b.Run(); END_FUNCTION
FUNCTION ByAddress VAR_IN_OUT b : Base; END_VAR b.Run(); ByValue(b); END_FUNCTION

FUNCTION_BLOCK Lamp
VAR_INPUT wanted : INT; END_VAR
VAR_OUTPUT level AT %Q* : INT; END_VAR
METHOD PUBLIC Light level := 9; END_METHOD
    level := wanted;
END_FUNCTION_BLOCK

FUNCTION_BLOCK Starter METHOD FB_init later.Light(); END_METHOD END_FUNCTION_BLOCK

TYPE Panel : STRUCT number : INT; lamps : ARRAY[1..2] OF Lamp; END_STRUCT END_TYPE
VAR_GLOBAL first : Starter; later : Lamp; END_VAR // WARNING: no address

FUNCTION main
VAR big : Big; a, b : Panel; END_VAR
    ByAddress(big);                             // CHECK: Big
                                                // CHECK: Base
    a.lamps[2](wanted := 1);
    b := a;
    PRINT(b.lamps[2].level);                    // CHECK: 1
    b.lamps[2](wanted := 2);
    PRINT(a.lamps[2].level, b.lamps[2].level);  // CHECK: 1 2
    b := (number := 1);
    b.lamps[1](wanted := 3);
    PRINT(b.lamps[1].level, later.level);       // CHECK: 3 9
END_FUNCTION
