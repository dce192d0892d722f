// What a loop remembers of a string is forgotten whenever anything changes it.
// RUN: %run %s
// RUN: %run %s --dialect codesys --check-prefix=UNITS
TYPE Both : STRUCT OVERLAP text : STRING[7]; bytes : ARRAY[0..7] OF BYTE; END_STRUCT; END_TYPE
TYPE Named : STRUCT name : STRING; END_STRUCT; END_TYPE
VAR_GLOBAL shared : STRING; END_VAR

FUNCTION Shorten shared := DELETE(shared, 1, 1); END_FUNCTION

FUNCTION Drain : INT
VAR_IN_OUT read, written : STRING; END_VAR
    WHILE LEN(read) > 0 AND Drain < 99 DO written := LEFT(written, LEN(written) - 1); Drain := Drain + 1; END_WHILE;
END_FUNCTION

FUNCTION main
VAR both : Both; one, none : Named; list : ARRAY[0..1] OF STRING := ['é', 'abc']; s : STRING[5]; i, k, n : INT; END_VAR
    shared := 'aéb';
    WHILE LEN(shared) > 0 DO Shorten(); n := n + 1; END_WHILE;
    shared := 'aéb';
    PRINT(n, Drain(shared, shared));
    // CHECK: 3 3
    // UNITS: 4 4

    // A byte of an overlapping array ends the text, and another takes its end away.
    both.text := 'abcdef';
    n := 0;
    FOR i := 1 TO 3 DO n := n * 10 + LEN(both.text); both.bytes[2] := SEL(i = 1, BYTE#120, BYTE#0); END_FOR;
    one.name := 'abc';
    FOR i := 1 TO 2 DO k := k * 10 + LEN(one.name); one := none; END_FOR;
    PRINT(n, k);
    // CHECK: 626 30
    // UNITS: 626 30

    // The same expression names another string.
    n := 0;
    k := 0;
    FOR i := 1 TO 3 DO n := n * 10 + LEN(list[k]); k := 1 - k; END_FOR;
    PRINT(n);
    // CHECK: 131
    // UNITS: 232

    // Two stray bytes make one character, and a full string stays as it is.
    n := 0;
    s := 'a$C3';
    FOR i := 1 TO 4 DO n := n * 10 + LEN(s); s := CONCAT(s, SEL(i = 1, 'é', '$A9')); END_FOR;
    FOR i := 1 TO LEN(s) DO s := CONCAT(s, 'x'); END_FOR;
    PRINT(n, s);
    // CHECK: 2233 aéé
    // UNITS: 2355 aéé
END_FUNCTION
