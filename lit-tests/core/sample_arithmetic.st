// RUN: %run %s
FUNCTION main : DINT
VAR
    a : INT := 30000; b : INT := 30000; small : SINT := 127; d : DINT;
    ticks : UDINT := 4000000000; two : UDINT := 2; minus : DINT := -7;
    lowest : DINT := -2147483648; one : DINT := -1; r : REAL := 1.5; huge : ULINT := 18446744073709551615;
END_VAR
    PRINT((a + b) / 2);                 // CHECK: 30000
    d := a + b;
    PRINT(d);                           // CHECK: 60000
    a := a + b;
    small := small + 1;
    PRINT(a, small);                    // CHECK: -5536 -128
    PRINT(ticks / two, ticks MOD 7);    // CHECK: 2000000000 3
    PRINT(minus / 2, minus MOD 2);      // CHECK: -3 -1
    PRINT(lowest / one, lowest MOD one); // CHECK: -2147483648 0
    PRINT(ticks > minus, huge);         // CHECK: TRUE 18446744073709551615
    PRINT(r * 2, -2.0 ** 2, 2 + 3 * 4); // CHECK: 3.0 4.0 14
    PRINT(TRUE OR FALSE AND FALSE, TRUE XOR TRUE, NOT TRUE & TRUE); // CHECK: TRUE FALSE FALSE
END_FUNCTION
