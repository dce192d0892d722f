// RUN: %run %s
FUNCTION main : DINT
VAR
    zero : LREAL; nan, inf : LREAL; r : REAL := 0.1; big : REAL := 16777216.0; l : LREAL := 0.1;
    a : LREAL := 134217729.0; i : INT := 3; d : DINT := 16777217;
END_VAR
    nan := zero / zero; inf := 1.0 / zero;
    PRINT(nan, inf, -inf, -zero);                           // CHECK: NaN Inf -Inf -0.0
    PRINT(nan = nan, nan <> nan, nan < 1.0, nan >= 1.0, -zero = zero); // CHECK: FALSE TRUE FALSE FALSE TRUE
    PRINT(r, REAL_TO_LREAL(r), l + 0.2, r + 0.2);           // CHECK: 0.1 0.10000000149011612 0.30000000000000004 0.3
    PRINT(r = 0.1, r = l, big + 1.0, big + d);              // CHECK: TRUE FALSE 16777216.0 33554433.0
    PRINT(1.0E15, 1.0E16, 0.0001, 0.00001, 1.25E-7);        // CHECK: 1000000000000000.0 1.0e+16 0.0001 1.0e-05 1.25e-07
    PRINT(1.7976931348623157E308, 4.9E-324, REAL#3.4028235E38); // CHECK: 1.7976931348623157e+308 5.0e-324 3.4028235e+38
    // A fused multiply-add would give 1.0.
    PRINT(a * a - 18014398777917440.0);                     // CHECK: 0.0
    PRINT(i / 2.0, i * r > 0.29, 2.0 ** i, l ** 0, 4.0 ** 0.5); // CHECK: 1.5 TRUE 8.0 1.0 2.0
    PRINT(1_000.000_1, LREAL#1, REAL#-1.5E+2, 1E3);         // CHECK: 1000.0001 1.0 -150.0 1000.0
    l := r * 0.1; PRINT(l > 0.01);                          // CHECK: TRUE
    l := 1.0 / 3.0; r := 1.0 / 3.0; PRINT(l, r);            // CHECK: 0.3333333333333333 0.33333334
    r := SQRT(2.0); l := SQRT(2.0); PRINT(r, l);            // CHECK: 1.4142135 1.4142135623730951
    r := 2.0 * 3.5 * SIN(0.0) + i * 0.25 - MAX(0.5, 0.25); PRINT(r); // CHECK: 0.25
    r := SEL(i > 0, 1.5, 2.5) + LIMIT(0, r, 1) + ABS(-1.0); PRINT(r); // CHECK: 3.75
    r := 2.0 ** i + EXPT(2.0, d - d) + EXPT(i, 2); PRINT(r); // CHECK: 18.0
END_FUNCTION
