// The vector unit of a 32-bit ARM flushes tiny reals to zero, so it must not compute with them.
// RUN: %run %s
// RUN: %ferrule build %s --emit llvm-ir -o - --target arm-linux-gnueabihf | FileCheck %s --check-prefix=IR
// RUN: %ferrule build %s --emit llvm-ir -o - --target thumbv7em-none-eabihf --cpu cortex-m55 \
// RUN:     | FileCheck %s --check-prefix=IR
// IR-NOT: {{f(add|sub|mul|div|cmp [a-z]+) <}}
{external} FUNCTION getpid : DINT END_FUNCTION

TYPE Four : STRUCT a, b, c, d : REAL; END_STRUCT; END_TYPE
VAR_GLOBAL list : ARRAY[0..999] OF REAL := [1000(1.0E-40)]; x, y, sum : Four; END_VAR

FUNCTION Add4
    sum.a := x.a * 2.0 + y.a; sum.b := x.b * 2.0 + y.b; sum.c := x.c * 2.0 + y.c; sum.d := x.d * 2.0 + y.d;
END_FUNCTION

FUNCTION main
VAR i, positive, unequal : DINT; END_VAR
    list[getpid() MOD 900 + 10] := 0.0;
    FOR i := 0 TO 999 DO IF list[i] > 0.0 THEN positive := positive + 1; END_IF; END_FOR;
    FOR i := 0 TO 998 DO IF list[i] <> list[i + 1] THEN unequal := unequal + 1; END_IF; END_FOR;
    PRINT(positive, unequal); // CHECK: 999 2
    x := (a := list[0], b := list[1], c := list[2], d := list[3]);
    y := x;
    Add4();
    PRINT(sum.a > x.a, sum.b > x.b, sum.c > x.c, sum.d > x.d); // CHECK: TRUE TRUE TRUE TRUE
END_FUNCTION
