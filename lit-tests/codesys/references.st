// RUN: %run %s --dialect codesys
// `REFERENCE TO` needs no `^`, and `AT name` is a second name for a variable.
VAR_GLOBAL speed : DINT := 3; END_VAR

FUNCTION_BLOCK Drive
VAR_INPUT target : REFERENCE TO DINT; END_VAR
VAR
    own : DINT := 4;
    near : REFERENCE TO DINT REF= own;
    far : REF_TO DINT := REF(speed);
    alias AT speed : DINT;
END_VAR
    IF __ISVALIDREF(target) THEN target := near + far^ + alias; END_IF
METHOD Faster : REFERENCE TO Drive
    own := own + 1;
    Faster REF= THIS^;
END_METHOD
END_FUNCTION_BLOCK

FUNCTION Larger : REFERENCE TO DINT
VAR_INPUT a, b : REFERENCE TO DINT; END_VAR
    IF a > b THEN Larger REF= a; ELSE Larger REF= b; END_IF
END_FUNCTION

FUNCTION main
VAR drives : ARRAY[1..2] OF Drive; sum : DINT; chosen : REFERENCE TO DINT; END_VAR
    drives[2]();
    drives[2].Faster().Faster();
    drives[2](target := sum);
    PRINT(sum, __ISVALIDREF(chosen)); // CHECK: 12 FALSE
    chosen REF= Larger(speed, sum);
    chosen := 99;
    PRINT(sum, speed); // CHECK: 99 3
    chosen REF= 0;
    PRINT(__ISVALIDREF(chosen)); // CHECK: FALSE
END_FUNCTION
