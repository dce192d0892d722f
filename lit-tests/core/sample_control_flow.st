// RUN: %run %s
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

FUNCTION main : DINT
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
