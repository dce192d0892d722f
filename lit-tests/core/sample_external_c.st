// RUN: %run %s
{external}
FUNCTION printf : DINT
VAR_INPUT {ref} format : STRING; END_VAR
VAR_INPUT args : ...; END_VAR
END_FUNCTION

FUNCTION main : DINT
VAR small : SINT := -5; wide : LINT := 5000000000; r : REAL := 2.5; name : STRING := 'pump'; END_VAR
    printf('%d %lld %.2f %s$N', small, wide, r, name); // CHECK: -5 5000000000 2.50 pump
    PRINT('same stream');                              // CHECK: same stream
END_FUNCTION
