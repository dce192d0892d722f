// RUN: %run %s
// What an instance was given stays usable for as long as it is sure to be there.
FUNCTION_BLOCK Shows
VAR_INPUT {ref} n : DINT; END_VAR
VAR_INPUT go : BOOL; END_VAR
    IF go THEN PRINT(n); END_IF;
END_FUNCTION_BLOCK

FUNCTION_BLOCK Twice
VAR_INPUT k : DINT; END_VAR
VAR inner : Shows; END_VAR
    inner(n := k + 1, go := FALSE);
    inner(go := TRUE);
END_FUNCTION_BLOCK

FUNCTION_BLOCK Holds
VAR_IN_OUT v : DINT; END_VAR
    METHOD Peek : DINT Peek := v; END_METHOD
END_FUNCTION_BLOCK

FUNCTION_BLOCK Takes
VAR_INPUT h : Holds; END_VAR
    PRINT(h.Peek());
END_FUNCTION_BLOCK

FUNCTION_BLOCK Reads VAR_INPUT CONSTANT {ref} v : DINT; END_VAR END_FUNCTION_BLOCK

FUNCTION Same : Holds VAR_INPUT h : Holds; END_VAR Same := h; END_FUNCTION

FUNCTION Gated VAR_INPUT x : INT; EN : BOOL; END_VAR PRINT('ran', x); END_FUNCTION

VAR_GLOBAL row : ARRAY[1..2] OF Shows; takes : Takes; END_VAR

FUNCTION main
VAR first, second : Twice; i, x : DINT := 5; h, copy : Holds; r : REF_TO Holds := REF(copy); END_VAR
VAR one, other : Reads; END_VAR
    first(k := 1); // CHECK: 2
    second(k := 2); // CHECK: 3
    FOR i := 1 TO 2 DO
        row[i](n := x, go := FALSE);
        row[i](go := TRUE); // CHECK: 5
    END_FOR; // CHECK: 5
    h(v := x);
    copy := Same(h);
    PRINT(copy.Peek()); // CHECK: 5
    takes(h := h); // CHECK: 5
    r^(v := i);
    PRINT(copy.Peek()); // CHECK: 3
    one(v := 3);
    other(v := x);
    other.v := 4; // WARNING
    PRINT(x); // CHECK: 4
    Gated(1, FALSE);
    Gated(2, TRUE); // CHECK: ran 2
END_FUNCTION
