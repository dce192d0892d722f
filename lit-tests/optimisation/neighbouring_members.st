// A raw pointer to a VAR_IN_OUT parameter may move on to the members beside the argument.
// RUN: %run %s --dialect codesys
FUNCTION BumpNext
VAR_IN_OUT first : DINT; END_VAR
VAR p : POINTER TO DINT; END_VAR
    p := ADR(first);
    p[1] := p[1] + 1;
END_FUNCTION

FUNCTION_BLOCK Row
VAR_OUTPUT a, b, sum : DINT; END_VAR
VAR i : DINT; END_VAR
    FOR i := 1 TO 3 DO BumpNext(a); sum := sum + b; END_FOR;
END_FUNCTION_BLOCK

VAR_GLOBAL row1 : Row; END_VAR

FUNCTION main
    row1();
    PRINT(row1.b, row1.sum); // CHECK: 3 6
END_FUNCTION
