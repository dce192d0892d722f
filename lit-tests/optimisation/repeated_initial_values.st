// A large initial value is worked out once and copied, but only between places of one type.
// RUN: %run %s --dialect codesys
TYPE Small : STRUCT bytes : ARRAY[0..599] OF BYTE; x : INT; END_STRUCT END_TYPE
TYPE Large EXTENDS Small : STRUCT y : INT; END_STRUCT END_TYPE
TYPE All : STRUCT a : Small; gap : INT := 5; b, c : Large; d : Small; last : INT := 6; END_STRUCT END_TYPE
VAR_GLOBAL CONSTANT K : Large := (x := 1, y := 2); END_VAR

FUNCTION main
VAR all : All := (a := K, b := K, c := K, d := K); END_VAR
    PRINT(all.a.x, all.gap, all.b.x, all.b.y, all.c.y, all.d.x, all.last); // CHECK: 1 5 1 2 2 1 6
END_FUNCTION
