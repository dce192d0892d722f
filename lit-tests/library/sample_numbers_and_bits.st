// RUN: %run %s
FUNCTION main : DINT
VAR b : BYTE := 16#81; n : INT := 8; END_VAR
    PRINT(ABS(-3), SQRT(16.0), EXPT(2.0, 10), LN(1.0), ADD(1, 2, 3));    // CHECK: 3 4.0 1024.0 0.0 6
    PRINT(MIN(4, 2, 9), MAX(T#1s, T#2s), LIMIT(0, 150, 100), MUX(2, 'a', 'b', 'c')); // CHECK: 2 T#2s 100 c
    PRINT(SUB(IN2 := 4, IN1 := 30), SEL(IN1 := 8, IN0 := 2, G := TRUE), GT(3, 2, 1)); // CHECK: 26 8 TRUE
    PRINT(SHL(b, 1), SHR(b, 7), ROL(b, 1), ROR(b, 1), SHL(b, n), NOT b); // CHECK: 2 1 3 192 0 126
    PRINT(WORD_BCD_TO_UINT(16#0369), UINT_TO_BCD_WORD(25));              // CHECK: 369 37
END_FUNCTION
