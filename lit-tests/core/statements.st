// RUN: %run %s
TYPE Mode : (Idle, Run, Halt); Digit : INT(0..9); END_TYPE
VAR_GLOBAL CONSTANT BASE : INT := 10; END_VAR
FUNCTION Pick : INT
VAR_INPUT x : LINT; END_VAR
    CASE x OF
        -9223372036854775808..-5: Pick := 1;
        BASE + 1, BASE * 2..BASE * 3: Pick := 2;
        INT#5, 16#FF: ;
        6:
        7: CASE x - 7 OF 0: Pick := 3; ELSE Pick := 4; END_CASE
        5000000000..9223372036854775807: Pick := 5;
    ELSE
        Pick := -1;
    END_CASE
END_FUNCTION
FUNCTION Root : INT
VAR_INPUT x : INT; END_VAR
    FOR Root := 0 TO 100 DO
        WHILE TRUE DO
            IF Root * Root >= x THEN RETURN; END_IF;
            EXIT;
        END_WHILE;
    END_FOR;
END_FUNCTION
FUNCTION main : DINT
VAR
    i, j, top, step : INT; s : SINT; us : USINT; l : LINT; ul : ULINT; ud : UDINT; n : DINT; d : Digit;
    w : WORD := 16#8000; m : Mode := Halt; c : CHAR := 'k';
END_VAR
    PRINT(Pick(-6), Pick(11), Pick(30), Pick(5), Pick(6), Pick(7), Pick(5000000001), Pick(31)); // CHECK: 1 2 2 0 0 3 5 -1
    CASE w OF 0..16#7FFF: PRINT('low'); 16#8000..16#FFFF: PRINT('high'); END_CASE; // CHECK: high
    CASE m OF Idle, Mode.Run: PRINT('early'); Halt: PRINT('halt'); END_CASE; // CHECK: halt
    CASE c OF 'a'..'m': PRINT('first'); 'n': PRINT('n'); END_CASE; // CHECK: first
    IF n = 1 THEN ELSIF n = 2 THEN ; ELSIF n = 0 THEN PRINT('third'); ELSE END_IF // CHECK: third
    PRINT(Root(50));                                        // CHECK: 8

    FOR i := 1 TO 10 BY 4 DO END_FOR; PRINT(i);             // CHECK: 13
    FOR i := 5 TO 1 DO PRINT('never'); END_FOR; PRINT(i);   // CHECK: 5
    FOR i := 1 TO 9 DO IF i = 4 THEN EXIT; END_IF; END_FOR; PRINT(i); // CHECK: 4
    FOR s := -128 TO 127 DO n := n + 1; END_FOR; PRINT(n, s); // CHECK: 256 -128
    n := 0; FOR s := 127 TO -128 BY -128 DO n := n + 1; END_FOR; PRINT(n, s); // CHECK: 2 127
    n := 0; FOR us := 0 TO 255 BY 100 DO n := n + 1; END_FOR; PRINT(n, us); // CHECK: 3 44
    n := 0; FOR us := 3 TO 0 BY -1 DO n := n + 1; END_FOR; PRINT(n, us); // CHECK: 4 255
    n := 0; FOR ud := 4294967294 TO 4294967295 DO n := n + 1; END_FOR; PRINT(n, ud); // CHECK: 2 0
    n := 0; FOR ul := 0 TO 18446744073709551615 BY 9223372036854775808 DO n := n + 1; END_FOR; PRINT(n, ul); // CHECK: 2 0
    n := 0; FOR l := -9223372036854775808 TO 9223372036854775807 BY 9223372036854775807 DO n := n + 1; END_FOR;
    PRINT(n);                                               // CHECK: 3
    n := 0; FOR ul := 0 TO 18446744073709551615 DO n := n + 1; IF n = 3 THEN EXIT; END_IF; END_FOR; PRINT(ul); // CHECK: 2
    n := 0; FOR d := 0 TO 9 DO n := n + d; END_FOR; PRINT(n); // CHECK: 45
    n := 0; top := 3; step := 1;
    FOR i := 1 TO top BY step DO top := 100; step := 0; n := n + 1; END_FOR; PRINT(n, i); // CHECK: 3 4
    n := 0; step := -2; FOR i := 5 TO 0 BY step DO n := n * 10 + i; END_FOR; PRINT(n, i); // CHECK: 531 -1
    // The limit is computed in DINT and is not cut, so an unsigned count of 0 gives no pass.
    n := 0; us := 0; FOR i := 0 TO us - 1 DO n := n + 1; END_FOR; PRINT(n); // CHECK: 0
    n := 0;
    FOR i := 1 TO 3 DO
        FOR j := 1 TO 3 DO
            CASE j OF 1: CONTINUE; 3: EXIT; END_CASE;
            n := n * 10 + i;
        END_FOR;
    END_FOR;
    PRINT(n);                                               // CHECK: 123
    n := 0; REPEAT n := n + 1; IF n < 9 THEN CONTINUE; END_IF; UNTIL n >= 2 END_REPEAT; PRINT(n); // CHECK: 2
    n := 0; i := 0;
    WHILE i < 5 DO i := i + 1; IF i MOD 2 = 0 THEN CONTINUE; END_IF; n := n + i; END_WHILE PRINT(n); // CHECK: 9
    JumpsAndLabels();
END_FUNCTION

VAR_GLOBAL CONSTANT FILL : INT := 10; DRAIN : INT := 20; END_VAR

FUNCTION Classify : INT
VAR_INPUT phase : INT; END_VAR
    CASE phase OF
        -1, 0: Classify := 0;
        FILL: Classify := 1; RETURN;
        DRAIN..29, 40: Classify := 2;
    ELSE
        Classify := 3;
    END_CASE;
END_FUNCTION

FUNCTION JumpsAndLabels
VAR i : INT; tiny : SINT; top : INT := 4; n : DINT; END_VAR
    PRINT(Classify(-1), Classify(10), Classify(22), Classify(40), Classify(30)); // CHECK: 0 1 2 2 3
    FOR i := top TO 5 BY -1 DO n := n + 1; END_FOR;
    PRINT(n);                           // CHECK: 0
    FOR tiny := 120 TO 127 DO n := n + 1; END_FOR;
    PRINT(n);                           // CHECK: 8
    n := 0;
    FOR i := 10 TO 1 BY -3 DO
        IF i = 7 THEN CONTINUE; END_IF;
        n := n * 100 + i;
    END_FOR;
    PRINT(n);                           // CHECK: 100401
    n := 0;
    REPEAT n := n + 1; UNTIL n >= 3 END_REPEAT;
    WHILE TRUE DO
        n := n * 2;
        IF n > 40 THEN EXIT; END_IF;
    END_WHILE;
    PRINT(n);                           // CHECK: 48
END_FUNCTION
