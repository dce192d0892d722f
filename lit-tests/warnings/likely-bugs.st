// RUN: %S/../expect-errors %s
// Each mistake stands beside look-alikes that are sound.
FUNCTION_BLOCK Loops
VAR CONSTANT N : INT := 10; END_VAR
VAR a : ARRAY[1..N] OF INT; grid : ARRAY[0..2, 0..3] OF INT; i, j : INT; ok : BOOL; END_VAR
    FOR i := 0 TO N DO a[i] := 0; END_FOR; // WARNING: to 0, outside 1..10
    FOR i := 1 TO N DO a[i] := a[i + 1]; END_FOR; // WARNING: to 11
    FOR i := N TO 0 BY -1 DO ok := a[i] > 0; END_FOR; // WARNING: to 0
    FOR i := 0 TO 3 DO
        FOR j := 0 TO 3 DO grid[i, j] := 0; END_FOR; // WARNING: to 3, outside 0..2
    END_FOR;
    FOR i := 1 TO 11 BY 3 DO a[i] := 0; END_FOR;
    FOR i := 0 TO 9 DO a[i + 1] := 0; END_FOR;
    FOR i := 0 TO N DO IF i > 0 THEN a[i] := 0; END_IF; END_FOR;
    FOR i := 0 TO N DO IF i = 0 THEN CONTINUE; END_IF; a[i] := 0; END_FOR;
    FOR i := 1 TO 20 DO a[i] := 0; IF i = N THEN EXIT; END_IF; END_FOR;
    FOR i := 0 TO N DO ok := i > 0 AND_THEN a[i] > 0; END_FOR;
    FOR i := 0 TO N DO ok := i = 0 OR a[i] > 0; END_FOR;
    FOR i := 20 TO 11 DO a[i] := 0; END_FOR;
END_FUNCTION_BLOCK

FUNCTION_BLOCK Values
VAR CONSTANT LEAST : UINT := 0; END_VAR
VAR count : UINT; small : SINT; b : BYTE; w : WORD; ok : BOOL; END_VAR
    ok := count < 0; // WARNING: always FALSE
    ok := 127 < small; // WARNING: always FALSE
    WHILE count >= 0 DO count := count - 1; END_WHILE; // WARNING: always TRUE
    ok := count >= 0 AND count <= 9;
    ok := count < LEAST OR count - 1 < 0 OR count <= 0 OR count = 5;
    w := SHL(b, 8); // WARNING: loses every bit
    w := SHR(N := 16, IN := w); // WARNING: loses every bit
    w := SHL(w, 15) OR ROL(w, 16) OR SHL(BYTE_TO_WORD(b), 8);
END_FUNCTION_BLOCK

FUNCTION Tick
VAR_IN_OUT timer : TON; END_VAR
    timer();
END_FUNCTION

FUNCTION_BLOCK Timers
VAR forgotten : TON; END_VAR // WARNING: never called
VAR called, lent, by_method : TON; done : BOOL; END_VAR
METHOD Run by_method(); END_METHOD
    forgotten.IN := TRUE;
    called();
    Tick(lent);
    done := forgotten.Q OR called.Q OR lent.Q OR by_method.Q;
END_FUNCTION_BLOCK

FUNCTION Forgetful : INT // WARNING: never assigned
VAR scaled : INT; END_VAR
    scaled := 2;
END_FUNCTION

FUNCTION Stub : INT
END_FUNCTION

FUNCTION Leaves : INT
VAR_INPUT n : INT; END_VAR
    WHILE n > 0 DO
        EXIT;
        Leaves := 1; // WARNING: can never run
    END_WHILE;
    IF n = 1 THEN RETURN; END_IF;
    CASE n OF 2: RETURN; END_CASE;
    IF n = 3 THEN RETURN; ELSE RETURN; END_IF;
    Leaves := 2; // WARNING: can never run
    Leaves := 3;
END_FUNCTION
