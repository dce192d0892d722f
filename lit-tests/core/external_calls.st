// RUN: %run %s
{external} FUNCTION printf : DINT VAR_INPUT {ref} format : STRING; END_VAR VAR_INPUT args : ...; END_VAR END_FUNCTION
{external} FUNCTION atoi : DINT VAR_INPUT text : STRING; END_VAR END_FUNCTION
{external} FUNCTION frexp : LREAL VAR_INPUT x : LREAL; END_VAR VAR_OUTPUT exponent : DINT; END_VAR END_FUNCTION
FUNCTION Show VAR_INPUT {ref} s : STRING; i : INT; END_VAR PRINT(s, i); END_FUNCTION
FUNCTION main : DINT
VAR b : BYTE := 200; s : STRING[3] := 'ab'; c : CHAR := 'c'; exponent : DINT; END_VAR
    // Variable arguments are promoted as in C.
    printf('%d %d %s %s %c %.1f %d %lld$N', b, TRUE, 'x', CONCAT(s, s), c, REAL#1.5, 7, T#1us); // CHECK: 200 1 x abab c 1.5 7 1000
    printf(format := 'none$N');                             // CHECK: none
    PRINT(atoi(CONCAT('4', '2')), frexp(x := 8.0, exponent => exponent), exponent); // CHECK: 42 0.5 4
    Show(s, 1 + 2);                                         // CHECK: ab 3
    SharedStream();
END_FUNCTION

FUNCTION SharedStream
VAR small : SINT := -5; wide : LINT := 5000000000; r : REAL := 2.5; name : STRING := 'pump'; END_VAR
    printf('%d %lld %.2f %s$N', small, wide, r, name); // CHECK: -5 5000000000 2.50 pump
    PRINT('same stream');                              // CHECK: same stream
END_FUNCTION
