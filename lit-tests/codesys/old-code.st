// RUN: %run %s --dialect codesys
(* @NESTEDCOMMENTS := 'Yes' *)
FUNCTIONBLOCK Table
VAR_OUTPUT
    steps : ARRAY[1..4] OF INT := 1, 2, 2(5);
    ltime : TOD := TOD#12:30;
END_VAR
(* @END_DECLARATION := '0' *)
END_FUNCTION_BLOCK

FUNCTION main
VAR old : Table; END_VAR
    PRINT(old.steps[2], old.steps[4], old.ltime); // CHECK: 2 5 TOD#12:30:00
END_FUNCTION
