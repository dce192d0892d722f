// RUN: %run %s --dialect codesys
// JMP goes forwards, backwards and out of loops, and EXIT and CONTINUE get past labels.
FUNCTION main
VAR i, j, n : INT; END_VAR
    again: n := n + 1;
    IF n < 3 THEN JMP again; END_IF;
    PRINT(n); // CHECK: 3
    FOR i := 1 TO 9 DO
        FOR j := 1 TO 9 DO
            IF i * j = 12 THEN JMP found; END_IF;
        END_FOR;
    END_FOR;
    PRINT('none');
    found:
    PRINT(i, j); // CHECK: 2 6
    FOR i := 1 TO 9 DO
        IF i = 2 THEN JMP next; END_IF;
        IF i = 3 THEN CONTINUE; END_IF;
        IF i = 5 THEN EXIT; END_IF;
        n := n * 10;
        next: n := n + i;
    END_FOR;
    PRINT(i, n); // CHECK: 5 334
END_FUNCTION
