// RUN: %run %s --allow W0815
FUNCTION Show : STRING VAR_INPUT s : STRING; END_VAR Show := CONCAT('<', s, '>'); END_FUNCTION
FUNCTION main : DINT
VAR
    s : STRING := 'aä€😀z'; w : WSTRING := "aä€😀z"; t : STRING[6]; long : STRING[300]; i : INT; us : USINT; l : LINT;
    huge : ULINT := 18446744073709551615; top : LINT := 9223372036854775807;
END_VAR
    PRINT(LEN(s), LEFT(s, 3), RIGHT(s, 2), MID(s, 2, 3), FIND(s, '😀'), INSERT(s, 'ö', 4), DELETE(s, 2, 2), REPLACE(s, '--', 3, 2)); // CHECK: 5 aä€ 😀z €😀 4 aä€😀öz a😀z a--z
    PRINT(LEN(w), LEFT(w, 4), RIGHT(w, 2), MID(w, 2, 3), FIND(w, "z"), INSERT(w, "ö", 4), DELETE(w, 2, 3), REPLACE(w, "--", 3, 2)); // CHECK: 5 aä€😀 😀z €😀 5 aä€😀öz aäz a--z
    s := 'abcde';
    PRINT(Show(LEFT(s, 0)), Show(LEFT(s, -1)), Show(RIGHT(s, -1)), RIGHT(s, 9), LEFT(s, huge), Show(MID(s, 2, 6)), Show(MID(s, -1, 2))); // CHECK: <> <> <> abcde abcde <> <>
    PRINT(MID(s, 3, 0), MID(s, 4, -1), MID(s, 9, 4), MID(s, top, 2), Show(MID(s, top, top)), MID(P := 2, L := 1, IN := s)); // CHECK: ab ab de bcde <> b
    PRINT(MID('abcde', 3, 0), DELETE('abcde', 2, 0), REPLACE('abcde', 'X', 2, 0), INSERT('abcde', 'X', -1)); // CHECK: ab bcde Xbcde Xabcde
    PRINT(DELETE(s, 2, 0), DELETE(s, 9, 4), DELETE(s, 1, 6), DELETE(s, -1, 2), DELETE(s, huge, 2)); // CHECK: bcde abc abcde abcde a
    PRINT(INSERT(s, 'X', 0), INSERT(s, 'X', 5), INSERT(s, 'X', 9), INSERT(s, 'X', -1), INSERT('', 'X', 1)); // CHECK: Xabcde abcdeX abcdeX Xabcde X
    PRINT(REPLACE(s, 'X', 0, 2), REPLACE(s, 'X', 9, 4), REPLACE(s, '', 1, 1), REPLACE(s, 'X', 2, 0), REPLACE(s, 'X', 1, 9)); // CHECK: aXbcde abcX bcde Xbcde abcdeX
    PRINT(FIND(s, 'x'), FIND(s, ''), FIND('', s), FIND(s, s), FIND('aab', 'ab'), FIND(s, s[3]), FIND('ä', '$A4')); // CHECK: 0 0 0 1 2 3 0
    // The destination may be a source.
    t := 'abc'; t := CONCAT('x', t, t); PRINT(t);           // CHECK: xabcab
    t := 'abc'; t := INSERT(t, t, 1); PRINT(t);             // CHECK: aabcbc
    t := RIGHT(t, 4); t := REPLACE(t, LEFT(t, 3), 1, 2); PRINT(t); // CHECK: bbcbbc
    t := MID(t, 3, 3); t := CONCAT(RIGHT(t, 1), LEFT(t, 2)); PRINT(t); // CHECK: bcb
    t := 'abcde'; t := CONCAT(t, 'ä', 'x'); PRINT(t);       // CHECK: abcde
    FOR i := 1 TO 300 DO long := CONCAT(long, 'x'); END_FOR;
    PRINT(LEN(CONCAT(long, long, long)), FIND(CONCAT(long, long, 'y'), 'y'), RIGHT(CONCAT(long, s), 2), CONCAT(long, 'a') < CONCAT(long, 'b')); // CHECK: 900 601 de TRUE
    PRINT(LEN(INSERT(long, long, 7)), LEN(STRING_TO_WSTRING(long)), LEN(TO_STRING(long)), LEN(MAX(s, long)), LEN(SEL(TRUE, t, long))); // CHECK: 600 300 300 300 300
    i := LEN(s); us := FIND(s, 'c') + 1; l := LEN(s) * 1000000000; PRINT(i, us, l); // CHECK: 5 4 5000000000
    FOR i := LEN(s) TO 1 BY -1 DO t[6 - i] := s[i]; END_FOR; PRINT(t); // CHECK: edcba
    us := 3; PRINT(LEN(long) > us, us + LEN(long) = 303, LEN(long) = us + 41); // CHECK: TRUE TRUE FALSE
    LiteralsAndLongStrings();
END_FUNCTION

FUNCTION Describe : BOOL
VAR_OUTPUT text : STRING; END_VAR
    text := 'conveyor two is blocked';
END_FUNCTION
FUNCTION LiteralsAndLongStrings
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
