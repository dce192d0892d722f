// RUN: %run %s
FUNCTION Describe : BOOL
VAR_OUTPUT text : STRING; END_VAR
    text := 'conveyor two is blocked';
END_FUNCTION
FUNCTION main : DINT
VAR tag : STRING[8]; guard : DINT := 99; buffer : STRING[2000] := 'ab'; k : DINT; total : DINT; END_VAR
    PRINT(LEFT('ASTR', 3), RIGHT('ASTR', 3), MID('ASTR', 2, 2), CONCAT('AB', 'CD', 'E')); // CHECK: AST STR ST ABCDE
    PRINT(INSERT('ABC', 'XY', 2), DELETE('ABXYC', 2, 3), REPLACE('ABCDE', 'X', 2, 3));    // CHECK: ABXYC ABC ABXE
    PRINT(FIND('ABCBC', 'BC'), FIND('äöü', 'ü'), LEFT("äöü", 2), LEN(LEFT('abc', 99)));   // CHECK: 2 3 äö 3
    Describe(text => tag);
    PRINT(tag, guard);                                  // CHECK: conveyor 99
    FOR k := 1 TO 12 DO buffer := CONCAT(buffer, buffer); END_FOR;
    PRINT(LEN(buffer));                                 // CHECK: 2000
    FOR k := 1 TO 1000000 DO total := total + LEN(LEFT(buffer, 2)); END_FOR;
    PRINT(total);                                       // CHECK: 2000000
END_FUNCTION
