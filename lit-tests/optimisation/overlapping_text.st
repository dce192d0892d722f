// Each operand of a string function is read before the variable that overlaps it is written.
// RUN: %run %s
TYPE Both : STRUCT OVERLAP a AT %B0 : STRING[20]; b AT %B4 : STRING[8]; c AT %B2 : STRING[20]; END_STRUCT; END_TYPE
VAR_GLOBAL both : Both; END_VAR

FUNCTION Append VAR_IN_OUT s : STRING[20]; END_VAR s := CONCAT(s, '-----', both.b); END_FUNCTION
FUNCTION Shorten VAR_IN_OUT target, source : STRING[20]; END_VAR target := DELETE(source, 1, 5); END_FUNCTION
FUNCTION Repeat3 VAR_IN_OUT s, t : STRING[20]; END_VAR s := CONCAT(s, t, s, t); END_FUNCTION

FUNCTION main
VAR plain : STRING[20] := 'abcdefgh'; END_VAR
    both.a := 'ab';
    both.b := 'XYZ';
    Append(both.a);
    PRINT(both.a); // CHECK: ab-----XYZ
    both.a := 'abcdefgh';
    Shorten(both.c, both.a);
    PRINT(both.c); // CHECK: abcdfgh
    Shorten(plain, plain);
    PRINT(plain); // CHECK: abcdfgh
    Repeat3(plain, plain);
    PRINT(plain); // CHECK: abcdfghabcdfghabcdfg
END_FUNCTION
