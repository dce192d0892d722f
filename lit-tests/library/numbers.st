// RUN: %run %s --allow W0814
TYPE Point : STRUCT x : INT; END_STRUCT; Row : ARRAY[1..2] OF INT; END_TYPE
FUNCTION Near : BOOL VAR_INPUT a, b : LREAL; END_VAR Near := ABS(a - b) < 1.0E-6; END_FUNCTION
FUNCTION main : DINT
VAR
    i : INT := 30000; u : UDINT := 4000000000; r : REAL := 0.5; zero : LREAL; d : DINT; b : BYTE := 16#81; w : WORD := 16#1234;
    l : LWORD := 16#8000_0000_0000_0001; minus : INT := -1; far : ULINT := 4294967297; p, q : Point; one : Row := [1, 2]; two : Row := [3, 4];
    us : USINT := 5; s : STRING := 'pear'; END_VAR
    PRINT(Near(SIN(r), 0.4794255), Near(COS(r), 0.8775826), Near(TAN(r), 0.5463025), Near(ASIN(r), 0.5235988), Near(ACOS(r), 1.0471976)); // CHECK: TRUE TRUE TRUE TRUE TRUE
    PRINT(Near(ATAN(r), 0.4636476), Near(ATAN2(X := -1.0, Y := r), 2.677945), Near(EXP(r), 1.6487213), Near(LN(r), -0.6931472), LOG(1000.0 + zero)); // CHECK: TRUE TRUE TRUE TRUE 3.0
    PRINT(SQRT(zero - 1.0), LN(zero), SQRT(4), SQRT(us * us), ABS(u), ABS(-r), ABS(minus), EXPT(r, minus)); // CHECK: NaN -Inf 2.0 5.0 4000000000 0.5 1 2.0
    d := ADD(i, i, i); PRINT(d, MUL(2, 3, 4), ADD(r, 1, i), MOD(-7, 2), DIV(7, 2), MOVE(IN := s), ADD_INT(1, 2), ADD(IN3 := 1, IN1 := 2, IN2 := 3)); // CHECK: 90000 24 30001.5 -1 3 pear 3 6
    PRINT(AND(b, 16#0F, 16#03), OR(b, w), XOR(TRUE, TRUE, TRUE), NOT(w), AND(IN1 := TRUE, IN2 := FALSE), b AND NOT 1); // CHECK: 1 4789 TRUE 60875 FALSE 128
    PRINT(SHL(b, minus), SHR(b, minus), SHL(b, far), SHR(l, 64), SHR(l, 63), SHL(N := 4, IN := w), SHL(b, 0)); // CHECK: 0 0 0 0 1 9024 129
    PRINT(ROL(b, 8), ROL(b, 9), ROR(w, 4), ROL(l, 1), ROR(l, far) = 16#C000_0000_0000_0000, ROL(b, minus)); // CHECK: 129 3 16675 3 TRUE 192
    w := SHL(b, 4); PRINT(w); w := NOT b; PRINT(w);         // CHECK: 16
                                                            // CHECK: 126
    w := SHL(1, 15); l := SHL(1, 40) OR 16#F; PRINT(w, l); w := NOT 0; PRINT(w AND SHL(1, us)); // CHECK: 32768 1099511627791
                                                            // CHECK: 32
    PRINT(MAX(u, 1), MIN(u, minus), MAX(r, i), MIN(s, 'apple', 'plum'), MAX(b, 16#7F), MAX(FALSE, TRUE), MIN(D#2024-01-01, D#1960-01-01)); // CHECK: 4000000000 -1 30000.0 apple 129 TRUE D#1960-01-01
    PRINT(LIMIT(0, minus, 9), LIMIT(MX := 9, MN := 0, IN := i), LIMIT(0, r, 1), LIMIT('a', s, 'c'), LIMIT(T#0s, T#-1s, T#1s), LIMIT(9, 5, 0)); // CHECK: 0 9 0.5 c T#0s 0
    p.x := 1; q.x := 2; p := SEL(TRUE, p, q); one := MUX(1, one, two, one);
    PRINT(p.x, one[2], SEL(FALSE, 'a', s), MUX(K := us - 4, IN0 := 1.5, IN1 := r), MUX(0, T#1s, LTIME#2s)); // CHECK: 2 4 a 0.5 LTIME#1s
    PRINT(GT(3, 2, 2), GE(3, 2, 2), EQ(i, 30000, i), LE('a', 'b', s), LT(1, r, 2), NE(u, 1), LT(minus, u)); // CHECK: FALSE TRUE TRUE TRUE FALSE TRUE TRUE
    w := 16#1234;
    PRINT(TO_BIG_ENDIAN(w) = 16#3412, TO_LITTLE_ENDIAN(w) = w, FROM_BIG_ENDIAN(DINT#1), TO_BIG_ENDIAN(b), BIG_ENDIAN_TO(TO_BIG_ENDIAN(r)), TO_BIG_ENDIAN(INT#128)); // CHECK: TRUE TRUE 16777216 129 0.5 -32768
    PRINT(IS_VALID(r), IS_VALID(zero / zero), IS_VALID(1.0 / zero), IS_VALID_BCD(w), IS_VALID_BCD(BYTE#16#A0)); // CHECK: TRUE FALSE FALSE TRUE FALSE
    // A call by name may leave an input out.
    PRINT(LIMIT(IN := minus, MX := 5), ABS(T#-1s));         // WARNING: `MN` // CHECK: 0 T#1s
    one := TO_BIG_ENDIAN(one); p := TO_BIG_ENDIAN(p); PRINT(one[1], one[2], p.x, WCHAR_TO_WORD(TO_BIG_ENDIAN("a"))); // CHECK: 768 1024 512 24832
    LiteralArguments();
END_FUNCTION

FUNCTION LiteralArguments
VAR b : BYTE := 16#81; n : INT := 8; END_VAR
    PRINT(ABS(-3), SQRT(16.0), EXPT(2.0, 10), LN(1.0), ADD(1, 2, 3));    // CHECK: 3 4.0 1024.0 0.0 6
    PRINT(MIN(4, 2, 9), MAX(T#1s, T#2s), LIMIT(0, 150, 100), MUX(2, 'a', 'b', 'c')); // CHECK: 2 T#2s 100 c
    PRINT(SUB(IN2 := 4, IN1 := 30), SEL(IN1 := 8, IN0 := 2, G := TRUE), GT(3, 2, 1)); // CHECK: 26 8 TRUE
    PRINT(SHL(b, 1), SHR(b, 7), ROL(b, 1), ROR(b, 1), SHL(b, n), NOT b); // CHECK: 2 1 3 192 0 126
    PRINT(WORD_BCD_TO_UINT(16#0369), UINT_TO_BCD_WORD(25));              // CHECK: 369 37
END_FUNCTION
