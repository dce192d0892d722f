// RUN: %run %s --dialect codesys
// The body may assign the control variable, and a loop still ends at its type's last value.
FUNCTION main
VAR i, sum : INT; octet : BYTE; END_VAR
    FOR i := 1 TO 10 DO
        sum := sum + i;
        i := i + 2;
    END_FOR
    PRINT(sum); // CHECK: 22
    sum := 0;
    FOR i := 5 TO 1 BY -1 DO
        sum := sum + i;
        IF i = 4 THEN i := 0; END_IF
    END_FOR
    PRINT(sum); // CHECK: 9
    sum := 0;
    FOR octet := 250 TO 255 DO
        sum := sum + 1;
    END_FOR
    PRINT(sum); // CHECK: 6
END_FUNCTION
