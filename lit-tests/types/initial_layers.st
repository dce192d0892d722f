// An initial value is laid over its type's, part by part, and comes after start-up code.
// RUN: %run %s --allow W0101,W0102
TYPE
    Row : ARRAY[1..2] OF INT := [7, 8];
    Grid : ARRAY[1..2] OF Row := [[1, 2], [3, 4]];
    Triple : ARRAY[1..3] OF INT := [1, 2, 3];
    Tuned : Device := (gain := 5);
    Linked : Cursor := (at_ := REF(shared));
END_TYPE
VAR_GLOBAL shared : INT := 7; END_VAR

FUNCTION_BLOCK Device
VAR_INPUT gain : INT; END_VAR
METHOD FB_init gain := 1; END_METHOD
END_FUNCTION_BLOCK

FUNCTION_BLOCK Cursor
VAR own : INT := 1; END_VAR
VAR_INPUT at_ : REF_TO INT := REF(own); END_VAR
END_FUNCTION_BLOCK

FUNCTION Through : INT VAR_INPUT unused : INT; c : Cursor; END_VAR Through := c.at_^; END_FUNCTION

FUNCTION main
VAR
    rows : ARRAY[1..3, 1..3] OF INT := [[1, 2], [4, 5, 6, 99], [7, 8, 9]];
    g : Grid := [[9]]; t : Triple := [1(), 5]; d : Tuned; l : Linked;
END_VAR
    PRINT(rows[1, 3], rows[2, 1], rows[2, 3], rows[3, 1]);  // CHECK: 0 4 6 7
    PRINT(g[1][1], g[1][2], g[2][1], t[1], t[2], t[3]);     // CHECK: 9 2 3 1 5 3
    PRINT(d.gain, l.at_^, Through(unused := 0));            // CHECK: 5 7 1
END_FUNCTION
