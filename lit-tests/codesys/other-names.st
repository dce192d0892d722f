// RUN: %run %s --dialect codesys
// A variable may be reached by another name than its own, and a comment names nothing.
VAR_GLOBAL seed : LREAL := 1.5; counter : INT; packed : ARRAY[0..1] OF Packed; END_VAR
TYPE Computed : STRUCT x : LREAL := seed * 2.0; END_STRUCT END_TYPE
{attribute 'pack_mode' := '1'}
TYPE Packed : STRUCT c : BYTE; inner : Computed; END_STRUCT END_TYPE
TYPE Both : UNION a, b : INT; END_UNION END_TYPE

PROGRAM Cycle
VAR i, n : INT; END_VAR
    FOR i := 0 TO 9 DO n := n + 1; Cycle.i := 20; END_FOR
END_PROGRAM

FUNCTION Passes : INT
VAR_IN_OUT i : INT; END_VAR
VAR both : Both; END_VAR
    FOR i := 0 TO 9 DO Passes := Passes + 1; counter := 20; END_FOR
    FOR both.a := 0 TO 9 DO Passes := Passes + 1; both.b := 20; END_FOR
END_FUNCTION

FUNCTION Twice : ANY_INT
VAR_INPUT x : ANY_INT; END_VAR
    Twice := x * LEN('.pValue') / 7 * 2; // unlike x.pValue, this is the value itself
END_FUNCTION

FUNCTION main
    Cycle();
    PRINT(Cycle.n, Passes(counter), Twice(INT#4), packed[1].inner.x); // CHECK: 1 2 8 3.0
END_FUNCTION
